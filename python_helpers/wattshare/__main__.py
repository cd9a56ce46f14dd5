from wattshare.cli import main

main(prog_name="wattshare")
