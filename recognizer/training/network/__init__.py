"""Training the print network: its text, how that is printed and worn, and the network itself."""
