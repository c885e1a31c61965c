"""Random embeddings, written by the real writers, come back with their distances or with a question."""

import io
import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import safetensors.numpy
import scipy.io
from hypothesis import given, settings
from hypothesis import strategies as st

from hyperscope.core import InputError, read_network
from hyperscope.core.files.text import Upload
from hyperscope.core.networks.writer import coordinates_csv

pytestmark = pytest.mark.installed  # pandas, SciPy and safetensors write the files

MODELS = {
    "poincare": lambda r, u: np.tanh(r / 2) * u,
    "klein": lambda r, u: np.tanh(r) * u,
    "time-first": lambda r, u: np.hstack([np.cosh(r), np.sinh(r) * u]),
    "time-last": lambda r, u: np.hstack([np.sinh(r) * u, np.cosh(r)]),
    "no-time": lambda r, u: np.sinh(r) * u,
    "tangent": lambda r, u: r * u,
    "tangent-ball": lambda r, u: r / 2 * u,
}


def written(write):
    file = io.BytesIO()
    write(file)
    return file.getvalue()


def named(points, prefix=None):
    columns = prefix and [f"{prefix}{axis}" for axis in range(points.shape[1])]
    return pd.DataFrame(points, index=[f"n{row}" for row in range(len(points))], columns=columns)


def word2vec(points, binary):
    def entries(row):
        return row.astype("<f4").tobytes() if binary else " ".join(map(str, row)).encode()

    lines = (b"n%d %s\n" % (number, entries(row)) for number, row in enumerate(points))
    return b"%d %d\n" % points.shape + b"".join(lines)


WRITERS = {
    "npy": lambda x: written(lambda file: np.save(file, x)),
    "npy, float32": lambda x: written(lambda file: np.save(file, x.astype(np.float32))),
    "npy, by columns": lambda x: written(lambda file: np.save(file, np.asfortranarray(x))),
    "npz": lambda x: written(lambda file: np.savez_compressed(file, x=x, y=np.arange(len(x)) % 3, epochs=5)),
    "savetxt": lambda x: written(lambda file: np.savetxt(file, x)),
    "savetxt, rounded": lambda x: written(lambda file: np.savetxt(file, x, "%.7f", ",")),
    "pandas": lambda x: pd.DataFrame(x).to_csv().encode(),
    "pandas, no index": lambda x: pd.DataFrame(x.astype(np.float32)).to_csv(index=False).encode(),
    "pandas, names": lambda x: named(x).to_csv(sep="\t").encode(),
    "pandas, classes": lambda x: named(x, "z").assign(kind=np.arange(len(x)) % 2).to_csv().encode(),
    "pandas, European": lambda x: named(x, "dim_").to_csv(sep=";", decimal=",").encode(),
    "pandas, vectors in cells": lambda x: pd.DataFrame({"emb": x.tolist()}).to_csv().encode(),
    "pandas, JSON": lambda x: named(x, "x").to_json(orient="split", double_precision=15).encode(),
    "Parquet": lambda x: named(x, "e").to_parquet(),
    "Excel": lambda x: written(named(x).to_excel),
    "MATLAB": lambda x: written(lambda file: scipy.io.savemat(file, {"X": x})),
    "Matrix Market": lambda x: written(lambda file: scipy.io.mmwrite(file, x)),
    "safetensors": lambda x: safetensors.numpy.save({"emb.weight": x.astype(np.float32)}),
    "JSON": lambda x: json.dumps({f"n{row}": point for row, point in enumerate(x.tolist())}).encode(),
    "JSON Lines": lambda x: "\n".join(json.dumps({"vector": row}) for row in x.tolist()).encode(),
    "word2vec": lambda x: word2vec(x, binary=False),
    "word2vec, binary": lambda x: word2vec(x, binary=True),
}


@st.composite
def embeddings(draw):
    """Some points as radii and directions, and the distances from each to the next by the cosine law."""
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    count, dimension = draw(st.sampled_from([12, 30, 45])), draw(st.sampled_from([2, 2, 3, 4, 10, 40]))
    r = np.append(rng.uniform(0.1, 3.5, count - 1), 3.5)
    u = rng.normal(size=(count, dimension))
    u /= np.linalg.norm(u, axis=1, keepdims=True)
    cosines = np.cosh(r[1:]) * np.cosh(r[:-1]) - np.sinh(r[1:]) * np.sinh(r[:-1]) * (u[1:] * u[:-1]).sum(
        axis=1
    )
    return r[:, None], u, np.arccosh(cosines)


def check(network, u, distances):
    assert network.dimension == u.shape[1]
    assert network.distances(range(1, len(u)), range(len(u) - 1)) == pytest.approx(distances, abs=2e-3)


CURVATURES = st.sampled_from([1, 1, 0.1, 0.5, 0.7315, 2])


@pytest.mark.parametrize("writer", WRITERS)
@settings(max_examples=15)
@given(embeddings(), st.sampled_from(list(MODELS)), CURVATURES)
def test_with_its_model_and_curvature_every_file_comes_back(writer, embedding, model, curvature):
    r, u, distances = embedding
    file = Upload("points", WRITERS[writer](MODELS[model](r, u) / np.sqrt(curvature)))
    check(network := read_network(file, layout=model, curvature=curvature), u, distances)
    check(read_network(Upload("converted", coordinates_csv(network).encode())), u, distances)


@pytest.mark.parametrize("writer", WRITERS)
@settings(max_examples=15)
@given(embeddings(), st.sampled_from(["poincare", "time-first", "time-last"]), CURVATURES)
def test_the_ball_and_every_hyperboloid_need_no_options(writer, embedding, model, curvature):
    r, u, distances = embedding
    scale = 1 if model == "poincare" else np.sqrt(curvature)
    check(read_network(Upload("points", WRITERS[writer](MODELS[model](r, u) / scale))), u, distances)


@settings(max_examples=200)
@given(
    embeddings(),
    st.sampled_from(
        [(model, 0.5) for model in MODELS if "time-" not in model] + [("no-time", 1), ("tangent", 2)]
    ),
    st.sampled_from(list(WRITERS)),
    st.booleans(),
)
def test_points_outside_the_unit_ball_get_a_question(embedding, model, writer, with_edges):
    (r, u, _), (name, curvature) = embedding, model
    file = Upload("points", WRITERS[writer](MODELS[name](r, u) / np.sqrt(curvature)))
    nearest = np.argsort(-u @ u.T, axis=1)[:, 1]
    edges = [nx.Graph(enumerate(nearest.tolist()))] if with_edges else []
    with pytest.raises(InputError, match="layout"):
        read_network(file, *edges)
