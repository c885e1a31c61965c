import csv
import gzip
import io
import math
import tracemalloc

import networkx as nx
import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from hyperscope.core import InputError, read_network
from hyperscope.core.files.text import Upload
from hyperscope.core.geometry.coordinates import polar_distance
from hyperscope.core.networks.network import Network
from hyperscope.core.networks.writer import coordinates_csv
from support.networks import COUNT, EDGES, NAMES, THETA, R, edge_table, table

X, Y = np.tanh(R / 2) * np.cos(THETA), np.tanh(R / 2) * np.sin(THETA)
TIME, SPACE = np.cosh(R), [np.sinh(R) * np.cos(THETA), np.sinh(R) * np.sin(THETA)]
KAPPA = np.exp((R.max() - R) / 2)
MU = COUNT / (math.pi * math.exp(R.max() / 2))


@pytest.fixture
def read(tmp_path):
    """Read texts or bytes as the files a and b."""

    def read(*contents, **options):
        paths = [tmp_path / name for name in "ab"[: len(contents)]]
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_network(*paths, **options)

    return read


def check(network, names=NAMES):
    assert (network.names, network.edges.tolist()) == (names, EDGES)
    assert (network.r, network.theta) == (pytest.approx(R), pytest.approx(THETA))


NAMED = {
    "polar": table(NAMES, R, THETA),
    "HyperMap": table(NAMES, THETA, R),
    "degrees": table(NAMES, R, np.degrees(THETA), separator="\t"),
    "negative angles": table(NAMES, R, np.angle(np.exp(1j * THETA))),
    "parameters first": table(NAMES, R, np.degrees(THETA), header="n R alpha T\n60 7 0.6 0.4"),
    "Mercator": table(NAMES, KAPPA, THETA, R, header="# Vertex Inf.Kappa Inf.Theta Inf.Hyp.Rad."),
    "Mercator, bare": table(NAMES, KAPPA, THETA, R),
    "S1": table(NAMES, KAPPA, THETA, header=f"# mu: {MU}\nname kappa theta"),
    "word2vec": table(NAMES, X, Y, header="60 2"),
    "disk": table(NAMES, X, Y, header="word,x,y", separator=","),
    "time first": table(NAMES, TIME, *SPACE),
    "time last": table(NAMES, *SPACE, TIME, header="id,x,y,z", separator=","),
    "any order": table(np.degrees(THETA), NAMES, R, header="Angle (deg)|ID|Radius", separator="|"),
    "a spreadsheet": table(NAMES, R, THETA, header="My map;;\n;;\nNAME;R;Theta", separator=";").replace(
        ".", ","
    ),
    "decimal commas": table(NAMES, R, THETA).replace(".", ",").replace("\n", "\r"),
    "UTF-16": table(NAMES, R, THETA, header="Carte du réseau").encode("utf-16"),
    "gzip": gzip.compress(table(NAMES, R, THETA).encode()),
}


@pytest.mark.parametrize("layout", NAMED)
def test_named_layouts_need_no_flags_in_either_order(read, layout):
    check(read(NAMED[layout], edge_table()))
    check(read(edge_table(header="Source,Target", separator=","), NAMED[layout]))


@pytest.mark.parametrize("columns", [(R, THETA), (X, Y), (TIME, *SPACE)])
@pytest.mark.parametrize("first", [0, 1])
def test_rows_without_names_go_by_number(read, tmp_path, columns, first):
    names = [str(node + first) for node in range(COUNT)]
    counts = "" if first else f"{COUNT} {len(EDGES)}\n"
    check(read(table(*columns, separator=","), edge_table(names, header=counts)), names)
    np.save(tmp_path / "points.npy", np.column_stack(columns))
    check(read_network(tmp_path / "points.npy", tmp_path / "b"), names)


def test_networkx_and_numpy_there_and_back():
    graph = nx.empty_graph(NAMES)
    graph.add_edges_from((NAMES[b], NAMES[a]) for a, b in EDGES)
    nx.set_node_attributes(graph, "x", "kind")
    network = read_network(graph, np.column_stack([R, THETA]))
    check(network)
    check(again := read_network(network.to_networkx()))
    assert again.attributes == {"kind": ["x"] * COUNT}


@pytest.mark.parametrize(
    "text",
    [
        "# a comment\nNew York,007\n007,NA\nlone,lone\n",
        '*Vertices 4\n1 "New York" 0.1 0.2\n2 007\n3 NA\n4 lone\n*Arcs\n1 2 5\n*Edgeslist\n3 2\n',
        'graph [\n node [ id 5 label "New York" ] node [ id 1 label "007" ] node [ id 2 label "NA" ]\n'
        'node [ id 3 label "lone" ] edge [ source 5 target 1 ] edge [ source 1 target 5 ]\n'
        "edge [ source 1 target 2 ] ]",
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><graph edgedefault="directed">'
        '<node id="New York"/><node id="007"/><node id="NA"/><node id="lone"/>'
        '<edge source="007" target="New York"/><edge source="007" target="NA"/></graph></graphml>',
    ],
)
def test_graph_formats_keep_names_as_text(read, text):
    network = read(text)
    assert (network.names, network.edges.tolist()) == (["New York", "007", "NA", "lone"], [[0, 1], [1, 2]])
    assert network.r is None


@pytest.mark.parametrize(
    "text",
    [
        "%%MatrixMarket matrix coordinate real general\n% note\n3 3 2\n2 1 0.5\n3 2 1.5\n",
        "% sym weighted\n% 2 3 3\n1 2 0.5 1200000000\n2\t3 1.5 1200000001\n",
    ],
)
def test_weights_are_not_taken_for_coordinates(read, text):
    network = read(text)
    assert (network.names, network.edges.tolist(), network.r) == (["1", "2", "3"], [[0, 1], [1, 2]], None)


def test_what_is_merged_or_left_out_is_said(read):
    network = read("a b 2\nb a 3\na a 1")
    assert (network.names, network.edges.tolist()) == (["a", "b"], [[0, 1]])
    assert [note[-2:] for note in network.notes if "merged" in note or "Loops" in note] == ["1.", "1."]
    notes = " ".join(read(NAMED["polar"], edge_table() + "n1 ghost\n").notes)
    assert f"no coordinates: 1, first 'ghost' at b, line {len(EDGES) + 1}" in notes


def test_extra_columns_become_attributes(read):
    network = read("name r theta code size\nNew York 1.5 0.5 007 3\nRome 2.5 1 12 4.5\nOslo 2 3 1 7")
    assert network.names == ["New York", "Rome", "Oslo"]
    assert network.attributes == {"code": ["007", "12", "1"], "size": [3, 4.5, 7]}


def test_the_edges_decide_between_readings_or_else_the_user(read):
    both = table(NAMES, THETA, (R - R.min()) * 6.2 / np.ptp(R))
    with pytest.raises(InputError, match=r"Give the layout: r,theta .* or theta,r"):
        read(both)
    assert "because the edges" in read(both, edge_table()).notes[0]
    assert read(both, edge_table()).theta == pytest.approx(THETA)
    assert read(both, layout="theta, r").theta == pytest.approx(THETA)
    assert read(NAMED["polar"], degrees=True, curvature=4).r == pytest.approx(2 * R)
    assert read(NAMED["polar"], degrees=True).theta == pytest.approx(np.radians(THETA))
    check(read(table(NAMES, KAPPA, THETA), edge_table(), layout="kappa,theta", mu=MU))


def test_one_stray_angle_does_not_make_degrees(read):
    assert read(table(NAMES, R, [90.0, *THETA[1:]], header="name r theta")).theta[1:] == pytest.approx(
        THETA[1:]
    )


def test_files_that_do_not_belong_together_get_a_warning(read):
    assert "Warning" not in " ".join(read(NAMED["polar"], edge_table()).notes)
    assert "Warning" in read(NAMED["polar"], edge_table(NAMES[::-1])).notes[-1]


def test_every_dimension_is_kept(read):
    assert read("3 5\n" + "".join(f"{name} .1 .2 .3 .4 .1\n" for name in "abc")).dimension == 5
    assert read(table(NAMES, X / 2, Y / 2, X / 3)).dimension == 3


def test_far_points_keep_their_digits(read):
    network = read(f"a 20 0\nb 25 0\nc 20 {math.pi / 2}")
    from_first = polar_distance(network.r[0], network.theta[0], network.r, network.theta)
    assert from_first == pytest.approx([0, 5, 39.3069], abs=1e-4)
    assert read("0.99999999,0").r == pytest.approx([19.114], abs=1e-3)
    assert np.tanh(read("2,0", curvature=0.1, layout="x,y").r / 2) == pytest.approx([0.6325], abs=1e-4)


@pytest.mark.parametrize(
    ("contents", "cause"),
    [
        (["x,y\n0.1,0.2\n2,0"], r"a, line 3: .* '1' lies outside the disk"),
        (["3 2\na 0.1 0.2\n"], "promises 3 points"),
        ([NAMED["polar"] + "n3 1.5 2.5"], "line 61: the name 'n3' is repeated from line 4"),
        ([NAMED["polar"] + "new NaN 2.5"], "line 61: 'NaN' is not a finite number"),
        ([NAMED["polar"] + "new -1.5 2.5"], "line 61: .* radius outside"),
        ([NAMED["polar"] + "new 1.5"], "line 61: a coordinate is missing"),
        ([table(NAMES, KAPPA, THETA, header="name kappa theta")], "μ"),
        ([NAMED["polar"], "p q\nq r"], "Most edges end at nodes that have no coordinates"),
        ([NAMED["polar"], NAMED["disk"]], "Both a and b hold coordinates"),
        (["a b\nb c\nd"], "line 3: an edge needs two nodes"),
        (["# nothing"], "no rows"),
        ([NAMED["gzip"][:-20]], "damaged gzip"),
        (["<graphml><graph>"], "cannot be read as GraphML"),
        (["graph [ node ["], "cannot be read as GML"),
    ],
)
def test_bad_files_are_named(read, contents, cause):
    with pytest.raises(InputError, match=cause):
        read(*contents)


def test_an_array_of_objects_is_never_unpickled(tmp_path):
    np.save(tmp_path / "objects.npy", np.array([[{}, {}]], object))
    with pytest.raises(InputError, match="cannot be read as a NumPy array"):
        read_network(tmp_path / "objects.npy")


names = st.text(st.characters(exclude_categories=["C", "Z"]) | st.sampled_from("=+-@#%'\";,|1 "), min_size=1)


@given(st.lists(names.filter(lambda name: name == name.strip()), min_size=1, max_size=6, unique=True))
@example(["=1+1", "'=1", "007", "NA", "#1", "New York"])
def test_written_coordinates_come_back_unchanged(tmp_path_factory, chosen):
    count, path = len(chosen), tmp_path_factory.mktemp("written") / "map.csv"
    network = Network(chosen, 5 * R[:count], THETA[:count], np.empty((0, 2), int), {"=size": [2] * count})
    path.write_text(text := coordinates_csv(network), encoding="utf-8")
    assert not any(cells[0][0] in "=+-@" for cells in csv.reader(io.StringIO(text)))
    again = read_network(path)
    assert (again.names, again.attributes) == (chosen, network.attributes)
    assert (again.r.tolist(), again.theta.tolist()) == (network.r.tolist(), network.theta.tolist())


def test_coordinates_that_are_all_nan_are_not_taken_for_edges():
    with pytest.raises(InputError, match="nan for every coordinate"):
        read_network(np.full((3, 2), np.nan))


def npy_claiming(shape):
    file = io.BytesIO()
    np.lib.format.write_array_header_1_0(file, {"descr": "<f8", "fortran_order": False, "shape": shape})
    return file.getvalue() + bytes(16)


@pytest.mark.parametrize(
    "content",
    [
        "19000000 1\n0 1\n",
        "*Vertices 19000000\n*Edges\n1 2\n",
        "*Vertices 40000\n" * 1_000,
        "%%MatrixMarket matrix coordinate pattern general\n19000000 19000000 1\n1 2\n",
        npy_claiming((10**8, 2)),
    ],
    ids=["counts", "Pajek", "Pajek project", "Matrix Market", "NumPy"],
)
def test_a_size_that_a_file_merely_claims_is_not_allocated(content):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="claims"):
            read_network(Upload("a", content.encode() if isinstance(content, str) else content))
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()


def test_nodes_that_are_counted_but_have_no_edge_are_kept(read):
    assert len(read("1000 1\n0 1\n").names) == len(read("*Vertices 1000\n*Edges\n1 2\n").names) == 1000


def test_attributes_that_few_nodes_have_cannot_fill_the_memory():
    graph = nx.path_graph(11_000)
    nx.set_node_attributes(graph, {node: {f"only of {node}": 1} for node in graph})
    with pytest.raises(InputError, match="11,000 columns for 11,000 nodes"):
        read_network(graph)


@pytest.mark.parametrize("other", ["ZOË", "Zoe\u0308", "Zoë.", "\uff3aoë"])
def test_names_that_look_alike_stay_apart_with_a_note(read, other):
    network = read(f"Zoë ann\nann bob\nbob {other}\nbob cy\n")
    assert network.names == ["Zoë", "ann", "bob", other, "cy"]
    assert [note for note in network.notes if f"1, first 'Zoë' and '{other}'" in note]
    assert not [note for note in read("Zoë ann\nann bob\nbob Zoe\n").notes if "kept apart" in note]


def test_a_tree_with_two_leaves_of_one_name_is_refused_at_the_second(read):
    with pytest.raises(InputError, match="line 2, column 3: a leaf has the same name"):
        read("((a,b)c,\n(a,e)f)g;")
