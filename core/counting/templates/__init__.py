"""Counts of coloured templates by distance: Theorem 10, the main theorem of the paper.

The theorem: fix a small connected graph with coloured vertices, the template. While the weights of a ball's
vertices change, the number of its matches can be kept for every choice of distances along its edges, at a
cost for each change that depends on the radius and not on how many vertices have weight.

The idea: two vertices are ring + ring + shift apart, and the shift stops changing beyond the last ring in
which their ancestor segments are near. So all matches below the same segments can be counted together, and a
change touches only one chain of segments and the few that are near it. docs/counting.md tells this at length.

The files, in the order in which to read them:

    template         The template and its checks.
    counter          `TemplateCounter`, the public class. Its `add` is the paper's Add.
    coloring         The weights.
    counts           Reading the final table, which is the paper's Count.
    methods          The choice between a sweep and a direct count, which give the same results.

  What both methods use:

    plan             What depends on the template alone: its blocks, and the joins that make larger ones.
    segment_index    Numbers for the segments that have been met, and the shifts between them.
    polynomials      A table of counts by distances is a polynomial. Independent choices multiply.
    residues         Their coefficients, exact in machine integers.
    compiled         When the two inner loops pass from NumPy to Numba.

  The theorem:

    entries          The tables of a block by place, and their store.
    sweep            The dynamic programme. `Sweep` carries a change from its vertices in to the root.
    block_tables     The stored tables, which a sweep reads and updates.
    filling          Theorem 11: the tables of a ball that starts filled, computed by types.
    sampler, trials  Random matches, drawn from such tables or by trial and error.

  Small sets:

    cases            The ways in which a match can use one vertex, up to the template's symmetries.
    distance_matrix  The distances between all coloured vertices.
    direct           Counting those cases from the distances.

A change goes from `TemplateCounter.change` through `Methods.counts_after`, and then either through
`BlockTables.update` to `Sweep`, or to `DirectCounts.difference`.

We depart from the paper in three ways. The near distance is the best crossing over all rings further in, and
not the first (see `SegmentTree`). The edges that stay in the recursion are those whose child segments are
near. And since the paper's Count lets two template vertices land on one vertex of the grid, `distinct=True`
takes those maps out by inclusion and exclusion.
"""
