"""The old names of modules that have moved. A pickle names the module of each class that it holds."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

NEW_NAMES = {
    "ldrn_lab.course.asking": "ldrn_lab.course.exercises.asking",
    "ldrn_lab.course.checking": "ldrn_lab.course.exercises.checking",
    "ldrn_lab.course.reply": "ldrn_lab.course.exercises.reply",
    "ldrn_lab.network.mesh": "ldrn_lab.meshes.mesh",
    "ldrn_lab.network.stream": "ldrn_lab.meshes.stream",
    # Commit a3f0e08, of version 0.1.0, had no folders for these.
    "ldrn_lab.cuts": "ldrn_lab.network.cuts",
    "ldrn_lab.errors": "ldrn_lab.support.errors",
    "ldrn_lab.rules": "ldrn_lab.multicast.rules",
    "ldrn_lab.search": "ldrn_lab.flow.search",
    # The classes of these also store other attributes now.
    "ldrn_lab.choice": "ldrn_lab.old_pickles",
    "ldrn_lab.field": "ldrn_lab.old_pickles",
    "ldrn_lab.steps": "ldrn_lab.old_pickles",
}


class MovedModules(MetaPathFinder, Loader):
    """Answers an import of an old name with the module that has the new name."""

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return ModuleSpec(fullname, self) if fullname in NEW_NAMES else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(NEW_NAMES[module.__name__])
