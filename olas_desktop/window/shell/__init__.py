"""What surrounds the pages: the main window, its menus, Help and the error dialog."""
