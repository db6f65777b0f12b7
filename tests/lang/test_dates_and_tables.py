import pytest


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('date("2024-03-01") - date("2024/2/1")', 29 * 86400),
        ('date("R6.3.15") + 17 d', "2024-04-01"),
        ('36 h + date("2023-12-31")', "2024-01-01 12:00:00"),
        ('date(date("2024-01-01") - 1 s)', "2023-12-31"),
        ('year(date("平成元年１月８日"))', 1989),
        ('date("9 Feb 2024") < date("10 Jan 2025") <= date("2025-01-10")', True),
        ('max(date("2024-02-01"), date("2024-10-01"), date("2024-09-30"))', "2024-10-01"),
        ('[date("2024-01-02"), date("2024-01-04")] - date("2024-01-01")', [86400, 3 * 86400]),
        ('sort(["a", "b", "c"], by = [2 m, none, 1 m])', ["c", "a", "b"]),
        ('[count(each.rows) for each in group([{ k = 0.3 }, { k = 1 }, { k = 0.1 + 0.2 }], by = "k")]', [2, 1]),
        ('count(group([row for row in [{ k = 1 }] if false], by = "k"))', 0),
        ("sort([2, 1], by = none)", [1, 2]),
    ],
)
def test_value(value, text, expected):
    assert value(text) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('date("2023-02-29")', "no such date"),
        ('date("03/04/2024")', "ambiguous"),
        ('date("soon")', "not a date"),
        ('date("2024-01-01") + 30', "only a time can move a date"),
        ('date("2024-01-01") + date("2024-01-01")', "cannot add two dates"),
        ('date("2024-01-01") * 2', "cannot multiply a date"),
        ('date("2024-01-01") + 9000 yr', "outside the years"),
        ('date("2024-01-01") < "2025-01-01"', "cannot compare a date with text"),
        ('max(date("2024-01-01"), 3)', "must be a date"),
        ("sort([1, 2], by = [1])", "2 entries, but 1 to go by"),
        ('group([{ k = 1 }], by = "j")', "no column `j`"),
        ('group([{ k = 1 }, { k = none }], by = "k")', "`none` in one row"),
    ],
)
def test_fault(faults, text, cause):
    assert cause in faults(f"output x = {text}")[0].cause


def test_a_date_can_be_set(outputs):
    text = 'param opened = date("2000-01-01")\noutput age = date("2024-01-02") - opened'
    assert outputs(text, opened="2024/1/1")["age"] == {"value": 86400, "unit": "s"}
