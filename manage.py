#!/usr/bin/env python
from indexsite.cli import main

if __name__ == "__main__":
    main()
