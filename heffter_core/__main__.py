from heffter_core.cli import main

main()
