import pytest

from rcm.lang import ProgramError, load

from .oversized import CASES


@pytest.mark.parametrize("case", [pytest.param(it, id=it.name, marks=[pytest.mark.slow] * it.heavy) for it in CASES])
def test_an_input_past_a_limit_is_refused_where_it_is_written(case, tmp_path):
    with pytest.raises(ProgramError) as caught:
        load(case.write(tmp_path))
    assert any(case.explains(each.cause) and each.location.file for each in caught.value.diagnostics)
