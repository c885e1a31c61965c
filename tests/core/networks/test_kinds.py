"""What tables and columns are taken to be, how they are joined, and the formats that they come in."""

import bz2
import io
import json
import lzma
import pickle
import sys
import tarfile
import tracemalloc
import zipfile
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

from hyperscope.core import InputError, read_network
from hyperscope.core.files.text import Upload
from hyperscope.core.networks.writer import edges_csv

pytestmark = pytest.mark.installed  # pandas and SciPy write the files

NAMES = [
    "plant",
    "tree",
    "herb",
    "moss",
    "oak",
    "elm",
    "ash",
    "mint",
    "sage",
    "dill",
    "peat",
    "fork",
    "plume",
]
PARENTS = {child: (child - 1) // 3 for child in range(1, 13)}
CLASSES = [
    "all",
    *["tall", "soft", "low", "tall", "tall", "tall", "soft", "soft", "soft", "low", "low", "low"],
]
NUMBERS = [["all", "tall", "soft", "low"].index(each) for each in CLASSES]
POINTS = np.random.default_rng(3).uniform(-0.45, 0.45, (13, 4))
LINKS = {(NAMES[child], NAMES[parent]) for child, parent in PARENTS.items()}
TREE = nx.DiGraph()
TREE.add_nodes_from(NAMES)
TREE.add_edges_from(sorted(LINKS))
FRAME = pd.DataFrame(POINTS, index=NAMES)
PAIRS = pd.DataFrame(sorted(LINKS))
ADJACENCY = nx.to_pandas_adjacency(TREE.to_undirected(), dtype=int)


def read(*contents, **options):
    """Read texts or bytes as the files a, b and so on. Other objects are passed on."""
    sources = [
        Upload(name, each.encode() if isinstance(each, str) else each)
        if isinstance(each, str | bytes)
        else each
        for name, each in zip("abcdef", contents, strict=False)
    ]
    return read_network(*sources, **options)


def written(write):
    file = io.BytesIO()
    write(file)
    return file.getvalue()


def links(network, names=None):
    names = names or network.names
    return {frozenset((names[a], names[b])) for a, b in network.edges.tolist()}


def lines(*columns, separator=" "):
    return "".join(separator.join(map(str, row)) + "\n" for row in zip(*columns, strict=True))


def has_the_points(network):
    lengths = np.tanh(network.r / 2)[:, None]
    return lengths * network.unit_vectors == pytest.approx(POINTS, abs=1e-6)


UNDIRECTED = set(map(frozenset, LINKS))
NEWICK = "((oak:1,elm:2,ash:1)tree:1,(mint,sage,dill)herb,(peat,fork,plume)moss)plant;"
OBO = "format-version: 1.4\n\n" + "".join(
    f"[Term]\nid: P:{node}\nname: {name}\n" + (f"is_a: P:{PARENTS[node]} ! x\n\n" if node else "\n")
    for node, name in enumerate(NAMES)
)


def nested(node):
    return {"name": NAMES[node], "children": [nested(child) for child in PARENTS if PARENTS[child] == node]}


HIERARCHIES = {
    "pandas": PAIRS.to_csv(),
    "pandas, no index": PAIRS.to_csv(index=False),
    "child and parent": PAIRS.to_csv(index=False, header=["Child", "Parent"]),
    "parent first": PAIRS[[1, 0]].to_csv(index=False, header=["parent", "child"]),
    "unknown words": PAIRS.to_csv(index=False, header=["narrower", "broader"]),
    "numbered words": PAIRS.to_csv(index=False, header=["taxon1", "taxon2"], sep="\t"),
    "R": '"V1" "V2"\n' + "".join(f'"{row}" "{a}" "{b}"\n' for row, (a, b) in enumerate(sorted(LINKS), 1)),
    "a root without a parent": lines(
        ["name", *NAMES], ["parent", "", *(NAMES[p] for p in PARENTS.values())], separator=","
    ),
    "parents by number": pd.DataFrame(
        {"id": range(13), "name": NAMES, "parent_id": [None, *PARENTS.values()]}
    ).to_csv(index=False),
    "triples": "".join(f"{a}\tkind of\t{b}\n" for a, b in LINKS),
    "data on edges": "".join(f"{a} {b} {{'weight': 2, 'how': 'is a'}}\n" for a, b in LINKS),
    "adjacency list": written(lambda file: nx.write_adjlist(TREE, file)),
    "SIF with lists": "".join(f"{a} is_a {b}\n" for a, b in sorted(LINKS)[1:])
    + "ash is_a tree tree\nplant\n",
    "tuples": "\n".join(map(str, sorted(LINKS))),
    "Cytoscape": json.dumps(nx.cytoscape_data(TREE)),
    "adjacency data": json.dumps(nx.adjacency_data(TREE)),
    "GraphML": written(lambda file: nx.write_graphml(TREE, file)),
    "GEXF": written(lambda file: nx.write_gexf(TREE, file)),
    "GML": written(lambda file: nx.write_gml(TREE, file)),
    "Pajek": written(lambda file: nx.write_pajek(TREE, file)),
    "node-link JSON": json.dumps(
        {
            "directed": True,
            "nodes": [{"id": name} for name in NAMES],
            "links": [{"source": a, "target": b} for a, b in LINKS],
        }
    ),
    "nested JSON": json.dumps(nested(0)),
    "lists in JSON": json.dumps(nx.to_dict_of_lists(TREE)),
    "Newick": NEWICK,
    "Nexus": f"#NEXUS\nbegin trees;\n  tree one = [&R] {NEWICK}\nend;\n",
    "OBO": OBO,
    "Excel": written(lambda file: PAIRS.to_excel(file, index=False, header=["from", "to"])),
    "bzip2": bz2.compress(PAIRS.to_csv().encode()),
    "xz": lzma.compress(PAIRS.to_csv().encode()),
    "a DataFrame": PAIRS,
    "a list of pairs": sorted(LINKS),
    "a graph": TREE,
}


@pytest.mark.parametrize("kind", HIERARCHIES)
def test_a_hierarchy_keeps_its_directions_alone_and_beside_points(kind):
    for network in (read(HIERARCHIES[kind]), read(HIERARCHIES[kind], FRAME.to_csv())):
        assert sorted(network.names) == sorted(NAMES)
        assert links(network) == UNDIRECTED
        assert {(network.names[a], network.names[b]) for a, b in network.arcs.tolist()} == LINKS
    assert has_the_points(network)
    assert np.array_equal(read(FRAME, edges_csv(network)).arcs, network.arcs)


NUMBERED = {
    "edge_index": written(lambda file: np.save(file, np.array(list(PARENTS.items())).T)),
    "savetxt": written(lambda file: np.savetxt(file, list(PARENTS.items()))),
    "child then parent": lines(PARENTS, PARENTS.values()),
    "weights": lines(PARENTS, PARENTS.values(), POINTS[1:, 0]),
    "two weights": lines(PARENTS, PARENTS.values(), POINTS[1:, 0], POINTS[1:, 1]),
    "dense": written(lambda file: np.savetxt(file, ADJACENCY)),
    "weighted and dense": ADJACENCY.to_numpy() * 0.5,
    "sparse": scipy.sparse.csr_array(ADJACENCY.to_numpy()),
    "sparse in a file": written(
        lambda file: scipy.sparse.save_npz(file, scipy.sparse.csr_array(ADJACENCY.to_numpy()))
    ),
    "Matrix Market": written(
        lambda file: scipy.io.mmwrite(file, scipy.sparse.coo_array(ADJACENCY.to_numpy()))
    ),
    "a line for each neighbour": written(
        lambda file: nx.write_multiline_adjlist(nx.Graph(PARENTS.items()), file)
    ),
    "labelled and dense": ADJACENCY.to_csv(),
}


@pytest.mark.parametrize("kind", NUMBERED)
def test_numbered_edges_find_the_rows_of_points(kind):
    assert len(read(NUMBERED[kind]).edges) == 12
    for points in (POINTS, FRAME):
        network = read(NUMBERED[kind], points)
        assert links(network, NAMES) == UNDIRECTED
        assert has_the_points(network)


SHUFFLED = np.random.default_rng(0).permutation(13)
FACTS = pd.DataFrame({"taxon": NAMES, "habit": CLASSES})
CLASS_TABLES = {
    "one to a line": lines(CLASSES),
    "under a heading": lines(["habit", *CLASSES]),
    "by name": lines(np.array(NAMES)[SHUFFLED], np.array(CLASSES)[SHUFFLED]),
    "by name, with a header": FACTS.iloc[SHUFFLED].to_csv(index=False),
    "the class first": FACTS.iloc[SHUFFLED, ::-1].to_csv(index=False),
    "with an index": FACTS.to_csv(),
    "by number": lines(SHUFFLED, np.array(CLASSES)[SHUFFLED]),
    "by number from 1": lines(SHUFFLED + 1, np.array(CLASSES)[SHUFFLED]),
    "two classes in order": lines(CLASSES, ["north", "south"] * 6 + ["north"], separator="\t"),
    "an array of text": written(lambda file: np.save(file, np.array(CLASSES))),
    "JSON": json.dumps(dict(zip(NAMES, CLASSES, strict=True))),
    "a Series": pd.Series(CLASSES, index=NAMES).iloc[SHUFFLED],
    "a list": CLASSES,
}


@pytest.mark.parametrize("kind", CLASS_TABLES)
@pytest.mark.parametrize("edges", [[], [TREE]], ids=["alone", "with edges"])
def test_classes_are_facts_and_never_edges(kind, edges):
    network = read(FRAME.to_csv(), CLASS_TABLES[kind], *edges)
    assert (network.names, len(network.edges)) == (NAMES, 12 * len(edges))
    assert CLASSES in network.attributes.values()


NUMBERED_CLASSES = {
    "by name": lines(np.array(NAMES)[SHUFFLED], np.array(NUMBERS)[SHUFFLED]),
    "a Series": pd.Series(NUMBERS).to_csv(),
    "a Series without its index": pd.Series(NUMBERS).to_csv(index=False),
    "savetxt": written(lambda file: np.savetxt(file, NUMBERS)),
    "one-hot": np.eye(4)[NUMBERS],
}


@pytest.mark.parametrize("kind", NUMBERED_CLASSES)
def test_classes_may_be_numbers(kind):
    network = read(FRAME, NUMBERED_CLASSES[kind])
    assert (list(map(int, network.attributes["class"])), len(network.edges)) == (NUMBERS, 0)


def test_a_vocabulary_gives_names_by_its_ids_and_not_by_its_order():
    names = np.array(NAMES)[SHUFFLED].tolist()
    as_json = json.dumps(dict(zip(names, SHUFFLED.tolist(), strict=True)))
    for vocabulary in (
        lines(names, SHUFFLED),
        lines(SHUFFLED, names),
        as_json,
        f"13\n{lines(names, SHUFFLED)}",
    ):
        assert read(POINTS, vocabulary).names == NAMES


def test_two_numbered_classes_in_order_get_a_question():
    with pytest.raises(InputError, match="a class for each node"):
        read(POINTS, np.column_stack([NUMBERS, np.arange(13) % 2]))


def test_names_come_from_a_table_of_their_own_and_let_the_edges_join():
    for names in (FACTS.to_csv(index=False, sep="\t"), lines(NAMES), FACTS):
        network = read(POINTS, lines(*zip(*LINKS, strict=True)), names)
        assert (network.names, links(network)) == (NAMES, UNDIRECTED)
        dense = lines(*zip(*nx.complete_bipartite_graph(NAMES[:4], NAMES[4:]).edges, strict=True))
        assert len(read(POINTS, dense, names).edges) == 36


def test_numbers_that_could_be_classes_or_edges_get_a_question_which_roles_answer():
    ambiguous = lines(range(13), NUMBERS)
    for sources in ([ambiguous], [ambiguous, POINTS]):
        with pytest.raises(InputError, match="a=source,target or a=name,fact"):
            read(*sources)
    assert read(ambiguous, POINTS, roles={"a": "name,fact"}).attributes == {"class": NUMBERS}
    assert len(read(ambiguous, POINTS, roles={"folder/a": "source, target"}).edges) == 9
    assert read(ambiguous, POINTS, NUMBERED["savetxt"]).attributes == {"class": NUMBERS}


@pytest.mark.parametrize("kind", ["one to a line", "by name", "JSON", "by number"])
def test_classes_alone_are_no_network(kind):
    with pytest.raises(InputError, match=r"only facts about nodes|a class for each node"):
        read(CLASS_TABLES[kind])


def test_the_user_says_whether_there_is_a_header():
    assert read("aa,bb\ncc,dd\ndd,ee", roles={"a": "header"}).names == ["cc", "dd", "ee"]
    assert read("from,to\nto,fro", roles={"a": "no-header"}).names == ["from", "to", "fro"]


def test_other_numbers_about_the_nodes_do_not_rival_the_coordinates():
    sizes = pd.DataFrame({"taxon": NAMES, "height": POINTS[:, 0] + 3, "width": POINTS[:, 1] + 5})
    network = read(sizes.to_csv(index=False), FRAME)
    assert has_the_points(network)
    assert network.attributes["width"] == pytest.approx(POINTS[:, 1] + 5)
    assert has_the_points(read(sizes.set_axis(["name", "x", "y"], axis=1), POINTS))
    with pytest.raises(InputError, match="Give the layout"):
        read(sizes.to_csv(index=False), TREE)


def test_archives_hold_several_tables():
    def zipped(file):
        with zipfile.ZipFile(file, "w") as archive:
            archive.writestr("run/README.txt", "These are plants, and they grow.")
            archive.writestr("run/points.csv", FRAME.to_csv())
            archive.writestr("run/tree.nwk", NEWICK)
            archive.writestr("run/classes.txt", lines(CLASSES))

    def tarred(file):
        with tarfile.open(fileobj=file, mode="w:gz") as archive:
            entry = tarfile.TarInfo("all.zip")
            entry.size = len(content := written(zipped))
            archive.addfile(entry, io.BytesIO(content))

    def workbook(file):
        with pd.ExcelWriter(file, engine="openpyxl") as book:
            FRAME.assign(habit=CLASSES).to_excel(book, sheet_name="points")
            PAIRS.to_excel(book, sheet_name="tree")

    arrays = {"x": POINTS, "names": NAMES, "y": CLASSES, "edges": list(PARENTS.items()), "loss": [0.5, 0.25]}
    for write in (
        zipped,
        tarred,
        workbook,
        lambda f: np.savez(f, **arrays),
        lambda f: scipy.io.savemat(f, arrays),
    ):
        network = read(written(write))
        assert (network.names, links(network)) == (NAMES, UNDIRECTED)
        assert has_the_points(network)
        assert CLASSES in network.attributes.values()


def test_objects_are_known_by_their_members():
    class Tensor:
        dtype = "float64"

        def detach(self):
            return self

        cpu = detach

        def __array__(self, dtype=None, copy=None):
            return POINTS

    vectors = SimpleNamespace(index_to_key=NAMES, vectors=POINTS.astype(np.float32))
    for source in (
        vectors,
        SimpleNamespace(kv=vectors),
        Tensor(),
        POINTS.tolist(),
        read(FRAME),
        POINTS[:, None],
    ):
        assert has_the_points(read(source))
    again = read(read(FRAME, TREE), CLASSES)
    assert (again.names, links(again), again.attributes) == (NAMES, UNDIRECTED, {"class": CLASSES})


def test_points_that_lie_on_their_side_are_turned():
    assert read(POINTS[:, :2].T * 1.5).r == pytest.approx(read(POINTS[:, :2] * 1.5).r)


def test_an_option_is_never_passed_over_in_silence():
    hyperboloid = np.column_stack([np.hypot(2, np.linalg.norm(POINTS, axis=1)), POINTS])
    assert "curvature -0.25 as its rows show" in read(hyperboloid).notes[0]
    for options, cause in [
        ({"curvature": 1}, "but on that of -0.25"),
        ({"layout": "t,x,y"}, "Give the layout time-first"),
        ({"roles": {"other": "name"}}, "the tables are The array"),
        ({"roles": {"The array": "source"}}, "need a source and a target"),
    ]:
        with pytest.raises(InputError, match=cause):
            read(hyperboloid, **options)
    with pytest.raises(InputError, match="no such columns"):
        read(TREE, layout="x,y")
    assert "degrees has no effect" in read(POINTS, degrees=True).notes[1]
    assert "curvature has no effect" in read(TREE, curvature=2).notes[-1]


def test_a_radius_below_one_may_be_that_of_the_disk():
    text = pd.DataFrame({"r": np.linspace(0.1, 0.9, 13), "theta": np.linspace(0, 6, 13)}).to_csv(index=False)
    with pytest.raises(InputError, match="rho,theta"):
        read(text)
    assert read(text, layout="rho,theta").r[-1] == pytest.approx(np.log(19))
    assert read(text, layout="r,theta").r[-1] == pytest.approx(0.9)
    assert read("name,r,theta\n" + "".join(f'"{row}",0.5,{row}\n' for row in range(6))).r[0] == 0.5


def test_angles_in_space_are_told_apart_by_their_ranges():
    for header in ("r,theta,phi", "r,phi,theta"):
        network = read(f"{header}\n1,1.5707963,0.1\n2,1.5707963,3.2415926\n")
        assert network.distances([0], [1]) == pytest.approx([3])
    with pytest.raises(InputError, match="r,polar,azimuth"):
        read("r,theta,phi\n1,1,0.5\n2,2,1.5\n")


@pytest.mark.parametrize("curvature", [1, 2, 0.5])
def test_points_clipped_to_the_rim_are_reported_and_fix_the_curvature(curvature):
    points = POINTS.copy()
    points[5:] *= (1 - 1e-5) / np.linalg.norm(points[5:], axis=1, keepdims=True)
    network = read(points / np.sqrt(curvature))
    assert network.r[5:] == pytest.approx(np.log(2e5), abs=1e-3)
    assert curvature != 1 or "8 points lie at the same greatest length" in network.notes[1]


def test_float32_may_round_a_point_onto_the_rim():
    points = POINTS.astype(np.float32)
    points[0] = [1, 0, 0, 0]
    network = read(points)
    assert 15 < network.r[0] < 17
    assert "rounding has put on the rim" in network.notes[1]


def test_a_doubt_about_the_model_or_the_curvature_becomes_a_question():
    with pytest.raises(InputError, match="klein"):
        read_network(Upload("klein.csv", FRAME.to_csv().encode()))
    archive = written(lambda file: np.savez(file, x=POINTS, c=0.5))
    with pytest.raises(InputError, match="Give the curvature"):
        read(archive)
    assert read(archive, curvature=0.5).dimension == 4


def torch_file(file):
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("model/data.pkl", pickle.dumps(POINTS))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (pickle.dumps(POINTS), "pickle.*save_word2vec_format"),
        (written(torch_file), "PyTorch.*numpy.save"),
        (b"\x89HDF\r\n\x1a\n" + bytes(50), "HDF5.*h5py"),
        (b"MATLAB 7.3 MAT-file" + bytes(200), "-v7"),
        (bz2.compress(b"X\n\0\0\0\3" + bytes(20)), "data of R.*write.csv"),
        ("<!DOCTYPE html>\n<p>Not found", "web page"),
        ("// plants\ndigraph G {\n a -> b;\n}", "DOT.*read_dot"),
        ('<?xml version="1.0"?>\n<rdf:RDF>', "OWL.*convert"),
        (np.hypot(POINTS[:, :1] - POINTS[:, 0], 0), "matrix of distances"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_a_format_that_is_not_read_is_named_with_its_export(content, words):
    with pytest.raises(InputError, match=words):
        read(content)


def test_parquet_names_its_extra(monkeypatch):
    content = FRAME.rename(columns=str).to_parquet()
    monkeypatch.setitem(sys.modules, "pyarrow.feather", None)
    with pytest.raises(InputError, match=r"hyperscope\[parquet\]"):
        read(content)


def test_words_in_word2vec_are_any_text():
    words = ["#1", "%", '"open', "New York", "area 51 base", ",", "007"]
    assert read(f"7 4\n{lines(words, *POINTS[:7].T)}").names == words


def test_two_sides_are_numbered_apart_and_nested_graphs_are_merged():
    assert read("% bip unweighted\n1 1\n2 1\n").names == ["left 1", "right 1", "left 2"]
    graphml = (
        '<?xml version="1.0" encoding="ISO-8859-5"?><graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
        '<graph edgedefault="undirected"><node id="дуб"><graph><node id="b"/><node id="c"/>'
        '<edge source="b" target="c"/></graph></node><edge source="дуб" target="c" directed="true"/>'
        "</graph></graphml>"
    )
    assert links(read(graphml.encode("iso-8859-5"))) == {frozenset("bc"), frozenset(["дуб", "c"])}


def test_a_matrix_that_is_cut_short_is_refused():
    with pytest.raises(InputError, match="declares 3 entries, but 2 follow"):
        read("%%MatrixMarket matrix coordinate pattern general\n4 4 3\n1 2\n2 3\n")


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["vectors", "float32", "edges"])
def test_reading_takes_at_most_eight_times_the_file(kind, tmp_path):
    rng = np.random.default_rng(0)
    content = {
        "vectors": lambda: written(lambda file: np.savetxt(file, rng.normal(0, 0.05, (4_000, 100)), "%.5f")),
        "float32": lambda: written(
            lambda file: np.save(file, rng.normal(0, 0.05, (9_000, 100)).astype("f4"))
        ),
        "edges": lambda: written(
            lambda file: np.savetxt(file, rng.integers(30_000, size=(400_000, 2)), "%d")
        ),
    }[kind]()
    (tmp_path / kind).write_bytes(content)
    tracemalloc.start()
    try:
        read_network(tmp_path / kind)
        assert tracemalloc.get_traced_memory()[1] < 8 * len(content)
    finally:
        tracemalloc.stop()


def test_edges_in_several_files_are_merged_if_they_link_the_same_nodes():
    assert len(read("a b\nb c\nc d\na d", "a c\na b\nb d").edges) == 6
    with pytest.raises(InputError, match="of different nodes"):
        read("0 1\n1 2\n0 2", "7 327\n3 70\n7 71")


def test_small_tables_of_whole_numbers_are_told_by_their_company():
    assert read("1 0 0.5\n2 0 0.25\n3 0 0.75").edges.tolist() == [[0, 1], [1, 2], [1, 3]]
    assert read("1 7 48\n2 5 355\n3 1 243", "1 2\n1 3").r.tolist() == [7, 5, 1]
    assert read("a x foe\na y friend\nb x foe\nc y friend").names == ["a", "x", "y", "b", "c"]


def test_what_surrounds_the_data_is_passed_over():
    def workbook(file):
        with pd.ExcelWriter(file, engine="openpyxl") as book:
            pd.Series(["Made last spring", "Ask the gardener"]).to_excel(book, sheet_name="a", index=False)
            pd.DataFrame([["by", "hand"], ["by", "eye"]]).to_excel(book, sheet_name="b", index=False)
            FRAME.to_excel(book, sheet_name="points")

    as_text = json.dumps(dict(zip(NAMES, POINTS.astype(str).tolist(), strict=True)))
    for content in (written(workbook), f"```json\n// plants\n{as_text}\n```", f"```\n{FRAME.to_csv()}```"):
        assert has_the_points(read(content))


def test_two_lists_of_classes_are_called_after_their_files():
    assert list(read(POINTS, lines(CLASSES), lines(NUMBERS)).attributes) == ["class (b)", "class (c)"]


def test_a_label_that_leads_and_never_repeats_is_a_name():
    assert read("label,r,theta\n7,1.5,1\n9,2.5,2").names == ["7", "9"]
    assert read("r,theta,label\n1.5,1,7\n2.5,2,9").attributes == {"label": [7, 9]}
