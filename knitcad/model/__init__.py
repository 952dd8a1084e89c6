"""What a part is made of, described without the CAD kernel: bodies, pieces, assemblies and drawing sheets."""
