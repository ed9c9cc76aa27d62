"""Pictures keep every sign on a machine with no fonts."""

import json
import os
import subprocess
import sys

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
