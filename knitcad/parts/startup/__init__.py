"""The torques in a chain of masses and springs as its motor starts."""
