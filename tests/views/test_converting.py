"""Pictures keep every sign on a machine with no fonts."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from ..conftest import require
from ..oracles import ROOT

# In a new process, since fonts are loaded once. It gives the signs drawn like a space or a missing sign.
SCRIPT = """
import json, sys
from ldrn_lab.views.kit.converting import to_png
from ldrn_lab.views.kit.picture import Area, Part, Picture, typeset

def picture(text, style):
    body = f'<text x="4" y="20" font-size="16" {style}>{text}</text>'
    return Picture((Part(Area(0, 0, 40, 30), body),), 40, 30, "")

lost = []
for style in ("", 'font-weight="bold"', 'font-style="italic"'):
    for setting in (str, lambda sign: typeset(sign, 16)):  # matplotlib's text is not typeset
        drawn = lambda sign: to_png(picture(setting(sign), style).document(), 1)
        blanks = [drawn(" "), drawn("\\U0010fffd")]
        lost += [sign for sign in json.load(open(sys.argv[1])) if drawn(sign) in blanks]
pdf = picture(typeset("1 + vγ", 16), "").encoded("pdf")
print(json.dumps([lost, b"DejaVuSerif-Italic" in pdf, b"/Subtype /Image" in pdf]))
"""


def test_no_sign_is_lost_without_system_fonts(tmp_path):
    source = "".join(path.read_text("utf-8") for path in (ROOT / "ldrn_lab/views").rglob("*.py"))
    signs = {sign for sign in source + "θγ→✓×−⁻⁰₀" if not sign.isascii() and not sign.isspace()}
    (tmp_path / "signs.json").write_text(json.dumps([*signs, "中"]))  # the last shows that a loss is seen
    (tmp_path / "fonts.conf").write_text(f"<fontconfig><dir>{tmp_path}</dir></fontconfig>")
    settings = os.environ | {"FONTCONFIG_FILE": str(tmp_path / "fonts.conf")}
    reply = subprocess.check_output([sys.executable, "-c", SCRIPT, tmp_path / "signs.json"], env=settings)
    lost, our_gamma, raster = json.loads(reply)
    assert set(lost) <= {"中"} and not raster
    if sys.platform == "linux":  # elsewhere the system's fonts cannot be hidden
        assert lost and our_gamma


# It saves one picture both ways, in a process that sees only the fonts that it is told of.
SAVING = """
import sys
from pathlib import Path
from ldrn_lab.views.kit.picture import Area, Part, Picture, typeset

gamma = typeset("γ", 20)  # in a font of its own
lines = [
    f'<text x="150" y="{30 * n}" font-size="20" text-anchor="{anchor}">left {name} right {gamma}</text>'
    for n, (anchor, name) in enumerate(zip(["start", "middle", "end"] * 2, sys.argv[2:]), 1)
]
# These lines start in another font, and end in several signs that make one. They are kept out of sight.
lines += [f'<text y="-99">{typeset(line, 20)}</text>' for line in ("γ🇧🇷", "γ👍🏽", "🚀1\ufe0f\u20e3")]
picture = Picture((Part(Area(0, 0, 300, 200), "".join(lines)),), 300, 200, sys.argv[2])
for kind in ("pdf", "png"):
    picture.save(Path(sys.argv[1], f"saved.{kind}"))
"""
EMOJI = ["👩‍🔬", "🇧🇷", "👍🏽", "✅", "🍎🍏", "🚀\ufe0f"]


def coloured_lines(path):
    """For each of the six lines, the first and the last column that has colour, if any has."""
    pixels = np.asarray(Image.open(path).convert("RGB").resize((300, 200)), dtype=int)
    lines = (np.ptp(pixels[30 * n + 8 : 30 * n + 38], axis=2) > 60 for n in range(len(EMOJI)))
    return [np.flatnonzero(line.any(axis=0))[[0, -1]] for line in lines if line.any()]


@pytest.mark.skipif(sys.platform != "linux", reason="Elsewhere the system's fonts cannot be chosen.")
@pytest.mark.usefixtures("pdftotext")
@pytest.mark.parametrize("has_font", [True, False])
def test_emoji_are_saved_among_vector_text(tmp_path, has_font):
    if has_font:
        font = next(Path("/usr/share/fonts").rglob("NotoColorEmoji.ttf"), None)
        require(font, "The font Noto Color Emoji")
        shutil.copy(font, tmp_path)
    (tmp_path / "fonts.conf").write_text(f"<fontconfig><dir>{tmp_path}</dir></fontconfig>")
    settings = os.environ | {"FONTCONFIG_FILE": str(tmp_path / "fonts.conf")}
    subprocess.run([sys.executable, "-c", SAVING, tmp_path, *EMOJI], env=settings, check=True)

    text = subprocess.check_output(["pdftotext", "saved.pdf", "-"], cwd=tmp_path, text=True)
    assert text.count("left") == text.count("right") == len(EMOJI)
    assert ("BR" in text) != has_font and "■" not in text
    subprocess.run(["pdftoppm", "-png", "-singlefile", "saved.pdf", "page"], cwd=tmp_path, check=True)
    in_pdf, in_png = coloured_lines(tmp_path / "page.png"), coloured_lines(tmp_path / "saved.png")
    assert len(in_pdf) == len(in_png) == (len(EMOJI) if has_font else 0)
    assert np.allclose(in_pdf, in_png, atol=2)
