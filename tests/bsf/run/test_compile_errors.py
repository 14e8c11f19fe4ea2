"""A part of the contract that is missing, or would have no effect, gets a short compile error that names it."""

import subprocess

import pytest

from support import compiler

PARTS = {
    "Order": "using Order = double;",
    "Result": "struct Result { double sum = 0; };",
    "size": "bsf::Index size() const { return 1; }",
    "element": "double element(bsf::Index) const { return 1; }",
    "start": "double start() const { return 0; }",
    "map": "static void map(double, double, auto&) {}",
    "reduce": "static void reduce(auto&, const auto&) {}",
    "next": "double next(double x, const auto&) const { return x; }",
    "stop": "bool stop(double, double) const { return true; }",
}
OTHERS = {
    "`bsf::Outcome solve(bsf::Run&)`": "void solve(bsf::Run&) {}",
    "`void declare(bsf::Keys&)`": " ".join(PARTS.values()) + " void declare(int) {}",
    "cannot travel between ranks": " ".join(PARTS.values()) + " double* data = nullptr;",
}


def without(part):
    return " ".join(text for name, text in PARTS.items() if name != part)


def changed(**parts):
    return " ".join({**PARTS, **parts}.values())


# Each of these would compile, and have no effect.
IDLE = {
    "map must take its result by reference": changed(map="static void map(double, double, Result) {}"),
    "must change its left result": changed(reduce="static void reduce(Result, Result) {}"),
    "identity must be": changed(more="Result identity(double) const { return {}; }"),
    "reset must be": changed(more="static void reset(double, Result) {}"),
    "objective must be": changed(more="double objective(double, double, int) const { return 0; }"),
    "report must be": changed(more="void report(double) const {}"),
    "declare_config must be": changed(more="void declare_config(bsf::Keys) const && {}"),
    "cannot be a lambda that captures": "int n = 0; bsf::Outcome solve(bsf::Run& run) "
    "{ run.farm().build(1, [this](bsf::Index) { return n; }); return {}; }",
    "record takes": 'bsf::Outcome solve(bsf::Run& run) { run.record("", *this); return {}; }',
}
RIGHT = [
    changed(),
    changed(map="static void map(double, double, auto&&) {}", more="bool objective{}, report{}, identity{}, reset{};"),
    changed(Result="using Result = bsf::Nothing;", map="static void map(double, double, Result) {}"),
]


def complaints(bodies, folder):
    """The compiler's output for one plugin of each body."""
    source = folder / "plugin.cpp"
    plugins = [f'struct P{k} {{ {body} }};\nconst bsf::Plugin<P{k}> p{k}("", "");\n' for k, body in enumerate(bodies)]
    source.write_text('#include "bsf/plugin.hpp"\n' + "".join(plugins))
    return subprocess.run([*compiler(), "-fsyntax-only", source], capture_output=True, text=True, check=False).stderr


@pytest.fixture(scope="module")
def errors(tmp_path_factory):
    bodies = [*RIGHT, *map(without, PARTS), *OTHERS.values(), *IDLE.values()]
    return [line for line in complaints(bodies, tmp_path_factory.mktemp("wrong")).splitlines() if "error:" in line]


def test_each_mistake_gives_one_error_and_a_whole_plugin_none(errors):
    assert len(errors) == len(PARTS) + len(OTHERS) + len(IDLE)
    assert all("bsf: " in line for line in errors)


@pytest.mark.parametrize("words", [*(f" {part}{' =' if part.istitle() else '('}" for part in PARTS), *OTHERS, *IDLE])
def test_the_error_names_the_part(errors, words):
    assert sum(words in line for line in errors) == 1


def test_the_whole_output_is_short(tmp_path):
    assert 0 < len(complaints([without("reduce")], tmp_path).splitlines()) < 25
