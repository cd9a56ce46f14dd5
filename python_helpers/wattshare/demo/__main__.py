"""`python -m wattshare.demo FOLDER` writes the demo's input files."""

import argparse
from pathlib import Path

from wattshare.demo import write


def main() -> None:
    parser = argparse.ArgumentParser("python -m wattshare.demo", description="Write the synthetic demo data.")
    parser.add_argument("folder", type=Path, help="where to write; files of the same names are replaced")
    folder = parser.parse_args().folder
    try:
        write(folder)
    except OSError as error:
        parser.exit(
            1, f"Error: cannot write the demo to {folder}: {error.strerror}. Name a writable folder.\n"
        )


if __name__ == "__main__":
    main()
