"""`python -m waltz`."""

from waltz.cli import main

if __name__ == "__main__":
    main()
