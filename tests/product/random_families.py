"""Prints random families as JSON, each with the edges that Python finds for it, or with null if Python meets an error.

Usage: random_families.py COUNT

Each expression is written twice, for wfa and for Python, and Python parses and evaluates its own text. So this shares
neither a grammar nor an evaluator with wfa.
"""

import ast
import functools
import json
import random
import sys
from fractions import Fraction

MOST_STATES = 150


class ExactDivision(ast.NodeTransformer):
    def visit_BinOp(self, node):
        self.generic_visit(node)
        if isinstance(node.op, ast.Div):
            node.left = ast.Call(ast.Name("Fraction", ast.Load()), [node.left], [])
        return node


@functools.cache
def compiled(text):
    return compile(ast.fix_missing_locations(ExactDivision().visit(ast.parse(text, mode="eval"))), "<family>", "eval")


def evaluate(expression, names):
    return eval(compiled(expression[1]), {"Fraction": Fraction, "true": True, "false": False, **names})


def spelt(value):
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, list):
        return "[" + ", ".join(map(spelt, value)) + "]"
    if isinstance(value, set):
        return "{" + ", ".join(map(spelt, sorted(value))) + "}"
    return str(value)


def applied(head, values):
    return f"{head}({', '.join(map(spelt, values))})" if values else head


FORMS = {
    "int": [
        "{int} + {int}", "{int} - {int} * {int}", "{int} % 3", "({int}) // 2", "-{int}", "len({list})", "len({set})",
        "min({int}, {int})", "max({list} + [0])", "abs({int})", "sum({list})", "({int} if {bool} else {int})",
        "({list} + [1, 2])[-1]", "({list} + [1, 2])[({int}) % 3]", "{int} % -2",
    ],
    "number": ["{int}", "{int} / 4 - {int}", "({int}) / ({int} + 5)", "{int} / 2 // 1"],
    "bool": [
        "{int} < {int}", "{int} <= {int} != {int}", "{int} in {list}", "{int} not in {set}", "not {bool}",
        "{bool} and {bool} or {bool}", "{set} <= {set}", "{list} == {list}", "{list} < {list}",
        "any(v > {int} for v in {list})", "all([v != {int} for v in {set}])",
    ],
    "list": [
        "[{int}, {int}]", "{list} + {list}", "({list})[1:]", "({list})[::-1]", "({list})[-2:{int}]", "sorted({set})",
        "[v * {int} for v in {list} if {bool}]", "[{int}] * 2", ("({int}..2)", "list(range({int}, 3))"),
    ],
    "set": ["{{{int}, {int}}}", "{set} | {set} & {set}", "{set} - {set}", "{{v % 2 for v in {list}}}"],
}  # fmt: skip
LEAVES = {"int": ["0", "1", "2", "K"], "bool": ["true", "false"], "list": ["[]", "[1]", "L"], "set": ["{1}"]}


class Writer:
    """Writes expressions of a given kind over the names in `scope`, as pairs of wfa's text and Python's."""

    def __init__(self, chance, scope):
        self.chance, self.scope = chance, scope

    def of(self, kind, depth=2):
        if kind != "number" and (depth == 0 or self.chance.random() < 0.3):
            names = [name for name, own in self.scope.items() if own == kind]
            leaf = self.chance.choice(LEAVES[kind] + 4 * names)
            return ("{}", "set()") if kind == "set" and self.chance.random() < 0.2 else (leaf, leaf)
        form = self.chance.choice(FORMS[kind])
        texts = form if isinstance(form, tuple) else (form, form)
        for part in FORMS:
            while f"{{{part}}}" in texts[0]:
                inner = [text.replace("{", "\0").replace("}", "\1") for text in self.of(part, depth - 1)]
                texts = [text.replace(f"{{{part}}}", own, 1) for text, own in zip(texts, inner, strict=True)]
        braces = {"{{": "{", "}}": "}", "\0": "{", "\1": "}"}
        for old, new in braces.items():
            texts = [text.replace(old, new) for text in texts]
        return tuple(texts)

    def bounded(self, kind):
        """An argument with finitely many values, so that the family has an end."""
        around = {"int": "(%s) %% 4", "bool": "%s", "list": "[u %% 2 for u in %s][:2]", "set": "{u %% 3 for u in %s}"}
        return tuple(around[kind] % text for text in self.of(kind))


def rule(chance, heads, source, target):
    """A line from `source` to `target`, either of which is None after `initial` or `final`."""
    scope, pattern, clauses = {}, [], []
    for place, kind in enumerate(heads.get(source, [])):
        choice = chance.choice(["bind"] * 5 + ["_", "test"])
        if choice == "bind":
            scope[f"x{place}"] = kind
        pattern.append({"bind": f"x{place}", "_": "_"}.get(choice) or Writer(chance, dict(scope)).bounded(kind))
        if choice == "test" and pattern[-1][0].isidentifier():
            pattern[-1] = "_"
    writer = Writer(chance, scope)
    for place in range(chance.choice([0, 0, 1, 2])):
        if source and chance.random() < 0.5:
            clauses.append((None, writer.of("bool")))
        else:
            clauses.append((f"y{place}", writer.of(chance.choice(["list", "set"]), 1)))
            scope[f"y{place}"] = "int"
    letter = chance.choice([("a", []), ("b", [writer.bounded("int")])]) if source and target else None
    arguments = [writer.bounded(kind) for kind in heads.get(target, [])]
    return source, pattern, clauses, target, arguments, letter, writer.of("number")


def written(source, pattern, clauses, target, arguments, letter, weight):
    def name(head, parts):
        return f"{head}({', '.join(it if isinstance(it, str) else it[0] for it in parts)})" if parts else head

    if letter:
        line = f"{name(source, pattern)} -> {name(target, arguments)} : {name(*letter)}"
    else:
        line = f"final {name(source, pattern)}" if source else f"initial {name(target, arguments)}"
    return f"{line} | {weight[0]}" + "".join(f" for {x} in {it[0]}" if x else f" if {it[0]}" for x, it in clauses)


def bindings(clauses, names):
    if not clauses:
        yield names
    elif clauses[0][0]:
        for item in evaluate(clauses[0][1], names):
            yield from bindings(clauses[1:], {**names, clauses[0][0]: item})
    elif evaluate(clauses[0][1], names):
        yield from bindings(clauses[1:], names)


def expanded(rules, constants):
    edges, seen, pending = set(), set(), [(None, [])]
    while pending and len(seen) <= MOST_STATES:
        head, values = pending.pop()
        for _, pattern, clauses, target, arguments, letter, weight in (it for it in rules if it[0] == head):
            pairs = list(zip(pattern, values, strict=True))
            names = {**constants, **{it: value for it, value in pairs if isinstance(it, str)}}
            if not all(isinstance(it, str) or evaluate(it, names) == value for it, value in pairs):
                continue
            for own in bindings(clauses, names):
                reached = [evaluate(it, own) for it in arguments]
                state = applied(target, reached) if target else ""
                read = applied(letter[0], [evaluate(it, own) for it in letter[1]]) if letter else ""
                edges.add(f"{applied(head, values) if head else ''};{read};{state};{evaluate(weight, own)}")
                if target and state not in seen:
                    seen.add(state)
                    pending.append((target, reached))
    return sorted(edges) if not pending else "too large"


def case(seed):
    chance = random.Random(seed)
    heads = {head: chance.choices(["int", "int", "list", "set", "bool"], k=chance.randint(0, 2)) for head in "pq"}
    ends = [(None, "p"), ("p", "q"), (chance.choice("pq"), None)] + [chance.choices("pq", k=2) for _ in range(3)]
    rules, size = [rule(chance, heads, *pair) for pair in ends], chance.randint(0, 3)
    lines = "\n".join(written(*it) for it in rules)
    text = f"const L = 1..K\nconst K = {size}\nautomaton F: sum {{\n{lines}\n}}\n"
    try:
        return {"text": text, "edges": expanded(rules, {"K": size, "L": list(range(1, size + 1))})}
    except (ZeroDivisionError, IndexError):
        return {"text": text, "edges": None}


print(json.dumps([it for it in map(case, range(int(sys.argv[1]))) if it["edges"] != "too large"]))
