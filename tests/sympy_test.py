"""SymPy substitutes the printed parametrisations, for the pair of each type in docs/pencils.md."""
import re
import unittest

import sympy
from sympy.parsing import sympy_parser

from command import ROOT, answers

x, y, z, w, t, s = sympy.symbols("x y z w t s")
TYPED = sympy_parser.standard_transformations + (sympy_parser.implicit_multiplication, sympy_parser.convert_xor)


def form(equation):
    """The homogeneous equation, in other coordinates so that few coefficients are 0."""
    left, right = (sympy_parser.parse_expr(side, transformations=TYPED) for side in equation.split("="))
    moved = {x: (x + 2 * y - w) / (w + z), y: (y - z + 3 * w) / (w + z), z: (x + 2 * z) / (w + z)}
    return sympy.expand(sympy.cancel((left - right).subs(moved, simultaneous=True) * (w + z) ** 2))


def vector(texts):
    return sympy.Matrix([sympy.sympify(text) for text in texts])


def at(quadric, point):
    return sympy.expand(quadric.subs(dict(zip((x, y, z, w), point)), simultaneous=True))


class Substitution(unittest.TestCase):
    def test_every_type(self):
        rows = re.findall(r"^\| `(\w+/\w+)` \| `(.*?)` \| `(.*?)` \|", (ROOT / "docs/pencils.md").read_text(), re.M)
        self.assertEqual(len(rows), 57)
        pairs = [[form(a), form(b)] for _, a, b in rows]
        jobs = [{k: {"type": "quadric", "equation": str(q)} for k, q in zip("ab", pair)} for pair in pairs]
        for (name, _, _), pair, answer in zip(rows, pairs, answers(jobs, "--exact")):
            exact = answer["exact"]
            self.assertEqual(exact["type"], name)
            for quadric in pair:
                with self.subTest(name):
                    self.check(quadric, exact)

    def check(self, quadric, exact):
        for point in exact["points"]:
            self.assertEqual(at(quadric, vector(point["position"])), 0)
        if "shared" in exact and quadric != 0:
            self.assertEqual(sympy.div(quadric.subs(w, 1), sympy.sympify(exact["shared"]), x, y, z)[1], 0)
        for component in exact["components"]:
            point = vector(component["coordinates"])
            self.assertIn(t, point.free_symbols)
            if "spread" in component:
                value = at(quadric, point + s * vector(component["spread"]))
                value = value.subs(s**2, sympy.sympify(component["discriminant"]))
            elif "vertex" in component:
                value = at(quadric, point + s * vector(component["vertex"]))
                value = sympy.rem(value, sympy.sympify(component["roots_of"]), t)
            else:
                value = at(quadric, point)
            self.assertEqual(sympy.expand(value), 0)


if __name__ == "__main__":
    unittest.main()
