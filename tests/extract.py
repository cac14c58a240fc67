"""extract.py PAGE OUTPUT: writes the first C++ block of a page, so that the build can compile it."""
import re
import sys
from pathlib import Path

Path(sys.argv[2]).write_text(re.search(r"```cpp\n(.*?)```", Path(sys.argv[1]).read_text("utf-8"), re.S)[1], "utf-8")
