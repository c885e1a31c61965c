"""What the commands and the page call the figures of a network."""

FIGURE_WORDS = {
    "nodes": ("nodes", ",", ""),
    "edges": ("edges", ",", ""),
    "auc": ("AUC", ".3f", "the chance that an edge is shorter than a non-edge"),
    "log_likelihood": ("log-likelihood", ",.1f", "of the edges, under the best link curve"),
    "radius": ("R", ".2f", "the distance at which that curve links half the pairs"),
    "temperature": ("T", ".3f", "how gradually it falls"),
    "map": ("mAP", ".3f", "1 if each node's neighbours are its nearest nodes"),
    "mean_rank": ("mean rank", ",.1f", "of a neighbour among the non-neighbours; 1 at best"),
    "greedy_success": ("greedy success", ".3f", "the share of routes that arrive"),
    "greedy_stretch": ("greedy stretch", ".3f", "their hops over the fewest possible"),
}
"""By key: the name, the format and the meaning."""
