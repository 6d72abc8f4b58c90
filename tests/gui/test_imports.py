from graphlib import TopologicalSorter

import grimp


def test_no_modules_of_the_app_import_each_other():
    """import-linter would forbid more: a page's folder holds both its state and the view on top of it."""
    graph = grimp.build_graph("tonalasr_gui", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    order = list(TopologicalSorter(imports).static_order())  # raises CycleError
    assert order.index("tonalasr_gui.menus") < order.index("tonalasr_gui.shell")
