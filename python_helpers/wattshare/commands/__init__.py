"""One module per `wattshare` command, each with a click command named `command`."""
