"""The growth plot of docs/performance.md."""


def growth_plot(curves, path):
    """Plot seconds against size for each kind of work, from {label: {size: seconds}}."""
    from matplotlib import rc_context  # only the peers' group of dependencies has it
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 3.6), layout="constrained")
    axes = figure.subplots()
    for (label, curve), marker in zip(curves.items(), "os^Dv", strict=True):
        axes.loglog(list(curve), list(curve.values()), marker=marker, label=label.removesuffix(", G710"))
    axes.set(xlabel="points, pairs or nodes, on G710", ylabel="seconds")
    axes.grid(alpha=0.3)
    figure.legend(loc="outside right upper", frameon=False)
    path.parent.mkdir(exist_ok=True)
    with rc_context({"svg.fonttype": "none"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
