"""Reading a network from files, graphs and arrays."""
