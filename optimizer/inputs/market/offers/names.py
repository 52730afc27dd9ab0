"""Which product a supplier's description means: for certain, or as a guess that the user must confirm."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache

from optimizer.inputs.market.aliases import named, plain
from optimizer.inputs.market.offers import packs, words
from optimizer.model.market.product import Product

_TECHNIQUES = {"strip": ("laminate", "nsm"), "nsm": ("nsm", "rebar"), "sheet": ("sheet",)}
_LIKE_ENOUGH, _LIKE_ENOUGH_FOR_A_SUBSTITUTE = 60, 85
"""RapidFuzz's score, of 100."""


@lru_cache(maxsize=4096)
def _tokens(text: str) -> tuple[str, ...]:
    """Words and numbers apart, so that "S812", "S 812" and "s-812" agree, and "50x1,2" and "50/1.2" too."""
    found = re.findall(rf"m?m2\b|{words.NUMBER}|[^\W\d_]+", words.folded(text))
    return tuple(token.replace(",", ".") for token in found if token != "x")


def _without_aside(name: str) -> tuple[str, ...]:
    """Brackets inside a name hold another name for it. Those at its end tell a variant, and stay."""
    return _tokens(re.sub(r"\([^()]*\)(?= *\w)", " ", name))


def _figures(tokens: Sequence[str]) -> list[float]:
    return [float(token) for token in tokens if re.fullmatch(r"\d+(\.\d+)?", token)]


def _fits(figure: float, product: Product) -> bool:
    """Whether it is one of the product's, in any usual unit."""
    sizes = [size / unit for size in (product.width, product.thickness) for unit in (1, 10, 1e3, 25.4)]
    known = [*sizes, product.area, product.modulus, product.modulus / 1e3, product.strength]
    return any(abs(figure - value) <= 0.02 * value for value in (*known, *_figures(_tokens(product.name))))


def _is_of_kind(text: str, product: Product) -> bool:
    techniques, fibres = words.found_in(text, "technique"), words.found_in(text, "fibre")
    named = words.found_in(product.name, "technique")
    fitting = (product.technique in _TECHNIQUES[word] or word in named for word in techniques)
    return all(fitting) and (not fibres or product.fibre in fibres)


def offered(description: str) -> tuple[str, bool]:
    """What stands before "equal to", and whether there are such words."""
    text = words.folded(description)
    found = words.pattern("word.equal_to").search(re.sub(r"[\W_]", " ", text))
    return (text[: found.start()], True) if found else (description, False)


def resins_named(description: str, brands: Mapping[str, str]) -> list[str]:
    """The roles of the makers' resins whose whole names it holds."""
    text = f" {' '.join(_tokens(offered(description)[0]))} "
    return sorted({role for name, role in brands.items() if f" {' '.join(_tokens(name))} " in text})


def likely_resin(description: str, brands: Mapping[str, str]) -> str:
    from rapidfuzz import fuzz, process

    text = packs.without_packs(description)
    found = process.extractOne(
        text, list(brands), scorer=fuzz.token_set_ratio, processor=words.bare, score_cutoff=75
    )
    return brands[found[0]] if found else "adhesive"


class Names:
    """The products of the catalogs, by what suppliers call them."""

    def __init__(self, products: Sequence[Product]) -> None:
        self._products = products
        self._in_full = [" ".join(_tokens(f"{p.manufacturer} {p.name}")) for p in products]
        self._by_name: dict[str, list[Product]] = defaultdict(list)
        self._by_first_word: dict[str, list[tuple[Product, tuple[str, ...]]]] = defaultdict(list)
        shortened = Counter(_without_aside(product.name) for product in products)
        for product in products:
            for written in (product.name, f"{product.manufacturer} {product.name}"):
                self._by_name[plain(written)].append(product)
            short, maker = _without_aside(product.name), _tokens(product.manufacturer)
            for name in {_tokens(product.name), short if shortened[short] == 1 else ()}:
                has_maker = name[: len(maker)] == maker and len(name) > len(maker) + 1
                if own := tuple(token for token in name[len(maker) * has_maker :] if token != "mm"):
                    self._by_first_word[own[0]].append((product, own))

    def exact(self, name: str, maker: str = "") -> list[Product]:
        return named(self._by_name.get(plain(name), []), name, maker)

    def certain(self, description: str, maker: str = "") -> list[Product]:
        """Those whose whole name it holds, with nothing else but their maker, kind, sizes and pack."""
        text, is_substitute = offered(description)
        if is_substitute and re.search(r"\b(or|oder|o|ou|eller)\W*$", text):
            return []
        tokens = _tokens(text)
        found = [
            (len(name), product)
            for first in dict.fromkeys(tokens)
            for product, name in self._by_first_word.get(first, ())
            if {*name} <= {*tokens}
            and {*_tokens(product.manufacturer)} >= {*_tokens(words.without(maker, "letterhead.firm"))}
            and _is_only(text, name, product)
        ]
        longest = max((length for length, _ in found), default=0)
        return [product for length, product in found if length == longest]

    def guess(self, description: str) -> Product | None:
        """The likest of its kind. Figures that fit count most, as they tell the size."""
        from rapidfuzz import fuzz, process

        text, is_substitute = offered(description)
        tokens = _tokens(packs.without_packs(text))
        figures, least = _figures(tokens), _LIKE_ENOUGH_FOR_A_SUBSTITUTE if is_substitute else _LIKE_ENOUGH
        best, most = None, (0.0, 0.0)
        for name, likeness, index in process.extract(
            " ".join(tokens), self._in_full, scorer=fuzz.token_set_ratio, limit=None
        ):
            product = self._products[index]
            has_size = not is_substitute and product.width in figures and product.thickness in figures
            if (likeness >= least or has_size) and _is_of_kind(text, product):
                fitting = sum(_fits(figure, product) for figure in figures) / max(len(figures), 1)
                rank = likeness + 50 * fitting, fuzz.ratio(" ".join(tokens), name)
                best, most = (product, rank) if rank > most else (best, most)
        return best


def _is_only(text: str, name: Sequence[str], product: Product) -> bool:
    """Whether the text holds the name's words in their order, and no word or figure that could mean a variant."""
    maker, wanted, rest = _tokens(product.manufacturer), list(name), []
    tokens = _tokens(packs.without_packs(text))
    for k, token in enumerate(tokens):
        is_inside = 0 < len(wanted) < len(name)
        if wanted and token == wanted[0]:
            wanted.pop(0)
        elif _figures([token]):
            if not _fits(float(token), product):
                return False
        elif len(token) == 1 and token not in maker:
            # A letter may label a figure, as in "E = 165". Any other may be a grade.
            following = tokens[k + 1 : k + 3]
            grades = (
                "ms" if product.technique == "sheet" else "msh"
            )  # A fabric's width is its "h" in Italian.
            is_label = _figures(following[:1]) and not is_inside and token not in grades
            if not (is_label or following[:1] in (("m2",), ("mm2",), ("modul",)) or token == "a"):
                return False
        elif token not in maker:
            rest.append(token)
    others = " ".join(rest)
    harmless = "word.harmless", "technique", "fibre", "unit", "word.optional", "word.from"
    return not wanted and not words.without(others, *harmless) and _is_of_kind(others, product)
