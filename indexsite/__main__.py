from indexsite.cli import main

main()
