"""Reading a network from files and Python objects, in four steps.

1. `formats` turns each source into tables of typed columns (`table`), and decides nothing about them.
2. `roles` decides what each column is: a name, a coordinate, an end of an edge, or a fact about a node.
   It weighs the evidence that `name_columns`, `point_columns` and `edge_columns` gather.
3. `join` matches the tables' rows to one list of nodes.
4. `points` decides in which model the coordinates are (`layouts`), and converts them.

`reader` runs the steps.
"""
