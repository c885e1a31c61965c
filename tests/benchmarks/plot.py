"""The plots of docs/performance.md."""


def growth_plot(curves, path):
    """Plot seconds against size for each kind of work, from {label: {size: seconds}}."""
    named = {label.removesuffix(", G710"): curve for label, curve in curves.items()}
    plot(named, path, "points, pairs or nodes, on G710", "seconds")


def plot(curves, path, across, up):
    """Plot up to five curves on logarithmic axes, from {label: {x: y}}."""
    from matplotlib import rc_context  # only the peers' group of dependencies has it
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 3.6), layout="constrained")
    axes = figure.subplots()
    for (label, curve), marker in zip(curves.items(), "os^Dv", strict=False):
        axes.loglog(list(curve), list(curve.values()), marker=marker, label=label)
    axes.set(xlabel=across, ylabel=up)
    axes.grid(alpha=0.3)
    figure.legend(loc="outside right upper", frameon=False)
    path.parent.mkdir(exist_ok=True)
    with rc_context({"svg.fonttype": "none"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
