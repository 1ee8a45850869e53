"""The parts that pages are made of. All of them show text as plain text, and follow the theme.

``chart`` loads pyqtgraph, which is slow, so import each from its own module.
"""
