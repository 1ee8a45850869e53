import sys

from olas_desktop.cli import main

sys.exit(main())
