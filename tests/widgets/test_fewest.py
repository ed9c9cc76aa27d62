"""Where a widget offers the rule's fewest rounds, it says that they may not be the fewest possible."""

import ldrn_lab as lab
from ldrn_lab.widgets.session import Bench
from ldrn_lab.widgets.settings import rounds_menu


def test_the_rounds_menu_says_that_another_code_may_need_fewer():
    assert 'Another code may need fewer."' in rounds_menu(Bench(network=lab.examples.four_layers()))
