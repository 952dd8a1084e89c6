"""The labels of what the shared elements put on a worksheet."""

from knitcad.calculation.glossary import Glossary

ELEMENTS = Glossary(__file__)
