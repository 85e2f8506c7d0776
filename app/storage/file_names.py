"""The names of users' files, made safe for any file system."""

import re
import unicodedata

MAX_FILE_NAME_LENGTH = 60
_DEVICE_NAMES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)  # of Windows


def safe_name(path: str) -> str:
    """Return the last part of a path, as a file name that cannot lead out of its folder."""
    name = unicodedata.normalize("NFC", re.split(r"[\\/]", path)[-1])  # macOS decomposes が
    name = re.sub(r"[^\w.-]", "_", name)[-MAX_FILE_NAME_LENGTH:].rstrip(".")
    return f"_{name}" if _DEVICE_NAMES.match(name) or not name else name
