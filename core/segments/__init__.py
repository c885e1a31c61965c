"""The segment tree graph, with distances and canonical paths on it.

Start with `tree`, which is Definition 8 of the paper as an interface. `ring_tree` (Theorem 9), `box_tree`
(Definition 13), and `profile_tree` and `finite_tree` (Theorem 12) implement it. `pair_counts` is Theorem 14.
`splits`, `forest` and `automaton` follow all pairs of a batch or of a whole grid at once.
"""
