"""Counts of coloured templates by distance: Theorem 10, the main theorem of the paper.

The theorem: fix a small connected graph with coloured vertices, the template. While the weights of a ball's
vertices change, the number of its matches can be kept for every choice of distances along its edges, at a
cost for each change that depends on the radius and not on how many vertices have weight.

The idea: two vertices are ring + ring + shift apart, and the shift stops changing beyond the last ring in
which their ancestor segments are near. So all matches below the same segments can be counted together, and a
change touches only one chain of segments and the few that are near it. docs/counting.md tells this at length.

The files, in the order in which to read them:

    template      The template and its checks.
    plan          What depends on the template alone: its blocks, and the joins that make larger ones.
    polynomials   A table of counts by distances is a polynomial. Independent choices multiply.
    sweep         The dynamic programme. `sweep` carries a change from its vertices in to the root.
    block_tables  The weights, and the stored tables that a sweep reads and updates.
    counts        Reading the final table, which is the paper's Count.
    counter       `TemplateCounter`, the public class. Its `add` is the paper's Add.
    filling       Theorem 11: the tables of a ball that starts filled, computed by types.
    sampler       Random matches, drawn from the same tables.

A change goes from `TemplateCounter.change` through `BlockTables.prepare` to `sweep`.

We depart from the paper in three ways. The near distance is the best crossing over all rings further in, and
not the first (see `SegmentTree`). The edges that stay in the recursion are those whose child segments are
near. And since the paper's Count lets two template vertices land on one vertex of the grid, `distinct=True`
takes those maps out by inclusion and exclusion.
"""
