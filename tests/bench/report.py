"""How the benchmarks print: Markdown tables that also read well in a terminal."""


def ratio(value):
    """A ratio to a peer, such as 7.31x."""
    return f"{value:.2f}x" if value >= 0.1 else f"{value:.3f}x"


def verdict(value, at_least=None, at_most=None):
    """A cell that names a target and says whether `value` meets it."""
    if at_least is not None:
        target, met = f"at least {at_least:g}", value >= at_least
    else:
        target, met = f"at most {at_most:g}", value <= at_most
    return f"{target}: {'met' if met else 'MISSED'}"


def table(title, columns, rows):
    """Prints rows of cells under a title. Floats get three decimal places."""
    cells = [[f"{cell:.3f}" if isinstance(cell, float) else str(cell) for cell in row]
             for row in [columns, *rows]]
    widths = [max(map(len, column)) for column in zip(*cells)]
    cells.insert(1, ["-" * width for width in widths])
    print(f"\n### {title}\n")
    for row in cells:
        print("|", " | ".join(cell.ljust(width) for cell, width in zip(row, widths)), "|")
    print(end="", flush=True)


def note(text):
    """Prints a paragraph: the method, or why something was not measured."""
    print(f"\n{text}", flush=True)
