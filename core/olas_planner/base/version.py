"""The version of the library and the program."""

__version__ = "1.1.0"
