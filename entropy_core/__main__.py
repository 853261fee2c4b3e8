import sys

from entropy_core.cli import main

sys.exit(main())
