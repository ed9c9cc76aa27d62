"""help() helps: every public name says what it is, what it takes and gives, and has an example."""

import inspect
import re
import types
from functools import cached_property

import pytest

import ldrn_lab as lab

from .oracles import ROOT

REFERENCE = set(
    re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", (ROOT / "docs/reference.md").read_text("utf-8"))))
)
# These are spelled like something in the reference, but are the package's own.
INTERNAL = {
    "Picture.document",
    "Network.columns",
    "Network.ports",
    "Mesh.columns",
    "Mesh.ports",
    "Flow.places",
    "Step.weights",
}


def exported():
    found = {name: getattr(lab, name) for name in lab.__all__}
    for name, module in list(found.items()):
        if isinstance(module, types.ModuleType):
            found |= {f"{name}.{inner}": getattr(module, inner) for inner in module.__all__}
    return {
        name: value for name, value in found.items() if inspect.isroutine(value) or inspect.isclass(value)
    }


def results():
    """One object of each class that a user meets, whether or not they can import it."""
    net = lab.examples.crosstalk()
    build = lab.construct(net)
    step = build.steps[3]
    mesh = lab.wired([("s", "t")], "s", ["t"], mesh=True)
    return [
        *(net, lab.cut(net, ["s"]), build.flows["t1"], build, step, step["t1"], step.choice, build.code),
        *(mesh, lab.stream(mesh), lab.probability.simulate(step.choice), lab.draw(net)),
        *(lab.check("solve-gf4", 3), lab.practice("cut-by-hand", 1)),
    ]


def section(value, title):
    """The names that a section of a NumPy-style docstring lists."""
    found = re.search(rf"(?ms)^{title}\n-+\n(.*?)(?=^[\w ]+\n-+$|\Z)", inspect.getdoc(value) or "")
    heads = re.findall(r"(?m)^(\S[^:\n]*)", found[1]) if found else []
    return {name for head in heads for name in re.findall(r"\w+", head)}


def faults_of(value):
    """What the docstring of a function, or of a class that users call, lacks."""
    try:
        signature = inspect.signature(value)
    except ValueError:  # an exception that adds nothing to the built-in one
        signature = inspect.Signature()
    listed = section(value, "Parameters") | section(value, "Attributes")
    faults = [f"parameter {name}" for name in signature.parameters if name not in listed | {"self"}]
    gives = not inspect.isclass(value) and signature.return_annotation not in (None, "None")
    if gives and not section(value, "Returns"):
        faults.append("Returns")
    if ">>>" not in (inspect.getdoc(value) or ""):
        faults.append("an example")
    return faults


@pytest.mark.parametrize("name", exported())
def test_a_public_name_has_its_parameters_result_and_example(name):
    assert faults_of(exported()[name]) == []


def test_every_attribute_and_method_in_the_reference_is_explained():
    faults, explained = [], 0
    for result in results():
        kind = type(result)
        for name in sorted(REFERENCE.intersection(dir(result))):
            if f"{kind.__name__}.{name}" in INTERNAL:
                continue
            member = inspect.getattr_static(kind, name, None)
            explained += 1
            if inspect.isfunction(member) and member.__module__.startswith("ldrn_lab"):
                faults += [f"{kind.__name__}.{name}: {fault}" for fault in faults_of(member)]
            elif isinstance(member, property | cached_property) and member.__doc__:
                continue
            elif not inspect.isroutine(member) and name not in section(kind, "Attributes"):
                faults.append(f"{kind.__name__}.{name}: a line")
    assert faults == [] and explained > 80
