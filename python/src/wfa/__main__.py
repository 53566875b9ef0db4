"""`python -m wfa`, for an environment whose scripts are not on the PATH."""

import subprocess
import sys

from ._command import find_command

if __name__ == "__main__":
    sys.exit(subprocess.run([find_command(), *sys.argv[1:]], check=False).returncode)
