import pytest
from bidi import get_display
from hypothesis import given, settings
from hypothesis import strategies as st

from recognizer.lines.order import (
    MIRROR,
    from_the_right,
    is_list_label,
    logical_order,
    numbers_to_isolate,
    to_logical,
)
from recognizer.lines.symbols import SYMBOLS

seeded = settings(derandomize=True, max_examples=300, deadline=None)
PERSIAN = st.sampled_from(["کتاب", "می‌رود", "سلام،", "(خانه)", "«گل»", "رفت."])
FOREIGN = st.sampled_from(
    [
        "۱۴۰۵/۰۲/۰۹",
        "۱۲:۴۵",
        "۲۵۰۰",
        "(۱۲)",
        "1984",
        "۱۳۵۷-۱۳۶۰",
        "۵۰٪",
        "Linux",
        "COVID-۱۹",
        "B۱۲",
        "Python، Java",
        "۲٬۵۰۰٫۷۵",
        "۲۵°",
        "New York",
        "(Kant, 1781)",
        "Weber (1922)",
    ]
)
LINES = st.lists(st.tuples(PERSIAN, FOREIGN | PERSIAN), min_size=1, max_size=5).map(
    lambda pairs: " ".join(word for pair in pairs for word in pair)
)


@pytest.mark.parametrize(
    ("logical", "printed"),
    [
        ("سال ۱۴۰۳ بود", "سال ۳۰۴۱ بود"),
        ("نام Linux را", "نام xuniL را"),
        ("می‌رود (زود)", "می‌رود (زود)"),
        ("۲-۱۵ فصل", "۵۱-۲ فصل"),
        ("از ۱۲-۱۵", "از ۲۱-۵۱"),
        ("مدل GPT-۴۵ نو", "مدل ۵۴-TPG نو"),
        ("برگ A۴ خرید", "برگ ۴A خرید"),
        ("زبان Ruby، Perl و", "زبان lreP ،ybuR و"),
        ("۷۵٪ مردم", "٪۵۷ مردم"),
        ("نزدیک ۷۵٪ مردم", "نزدیک ۵۷٪ مردم"),
        ("سایت: www.a.ir/b?c=1", "سایت: 1=c?b/ri.a.www"),
        ("-۱۲", "۲۱-"),
        ("-۵/۴", "۴/۵-"),
        ("-۷٪", "٪۷-"),
        ("دما -۱۲ درجه بود", "دما ۲۱- درجه بود"),
        ("رشد (-۳) داشت", "رشد (۳-) داشت"),
        ("تلفن +۹۸۲۱ ماست", "تلفن ۱۲۸۹+ ماست"),
        ("۱۲- درجه را بخوانید", "۲۱- درجه را بخوانید"),
        ("پلاک ۱۲- واحد ۳", "پلاک ۲۱- واحد ۳"),
        ("سال ۱۳۲۴¹ بود", "سال ۴۲۳۱¹ بود"),
        ("کاشان¹² بود", "کاشان²¹ بود"),
        ("حدود 12 m² است", "حدود ²m 21 است"),
        ("12, 15, -18", "81- ,51 ,21"),
        ("اعداد 1.5, 20, 300 را", "اعداد 003 ,02 ,5.1 را"),
        ("اگر α ≤ 5 باشد", "اگر 5 ≥ α باشد"),
    ],
)
def test_known_lines(logical, printed):
    assert from_the_right(logical) == printed
    assert to_logical(printed) == logical


FORMULAS = [
    *("۳x² + x − ۶ = ۰", "۳x²+x-۶=۰", "۲(x + y) = ۱۰۰", "(A ∪ B) ∩ C", "A = {1,2,3,4}", "sin ۷۵°"),
    *("{۲k + ۱ | k ∈ ℤ}", "{۱, ۲, ۳}", "√۲", "−√(x+۱)", "۵ + ۱", "۳ × ۴ = ۱۲", "x = -۱", "H₂SO₄"),
    *("۶ × ۱۰⁻³", "۲n(A)=۳n(B)", "IQⱼ(t)>0", "|x| ≤ ۲/۵", "[۲, +∞)", "x = \ufffc", "f'(۲)", "Na⁺"),
    *("(x − ۱)²", "-x + ۲ ≠ ۰", "∠ABC = ۹۰°", "x - ۶ ≈ ۰"),
]


@pytest.mark.parametrize("formula", FORMULAS)
@pytest.mark.parametrize("sentence", ["{}", "اگر {} باشد", "۱- {}، پس", "(یعنی {}).", "الف) {}؟"])
def test_a_formula_reads_from_the_left_in_its_place(formula, sentence):
    text, printed = sentence.format(formula), sentence.format(formula[::-1].translate(MIRROR))
    assert to_logical(printed) == text
    assert from_the_right(text) == printed


def test_a_sum_that_waits_for_its_answer_keeps_its_sign():
    assert to_logical("حاصل = ۴ ÷ ۲۱ را") == "حاصل ۱۲ ÷ ۴ = را"


def test_a_sum_with_its_result_at_the_left_reads_from_the_right():
    assert to_logical("پس ۳ × ۴ = ۲۱ است") == "پس ۳ × ۴ = ۱۲ است"


@seeded
@given(LINES)
def test_a_line_survives_the_round_trip(text):
    assert to_logical(from_the_right(text)) == text


@seeded
@given(LINES)
def test_the_order_is_that_of_the_unicode_algorithm(text):
    def unmirrored(chars):
        return [min(char, char.translate(MIRROR)) for char in chars]

    assert unmirrored(from_the_right(text)) == unmirrored(get_display(text, base_dir="R")[::-1])


@seeded
@given(st.text(SYMBOLS, max_size=30), st.booleans())
def test_no_character_is_ever_lost_or_made(text, latin_line):
    ordered = logical_order(text, latin_line=latin_line)
    assert sorted(index for index, _ in ordered) == list(range(len(text)))
    assert all(char in (text[index], text[index].translate(MIRROR)) for index, char in ordered)


def test_a_list_of_latin_names_that_was_set_from_the_right_is_read_so():
    assert to_logical("زبان ybuR، lreP و") == "زبان Ruby، Perl و"


def test_a_footnote_mark_follows_its_number_on_whichever_side_it_is_printed():
    assert to_logical("سال ¹۴۲۳۱ بود") == to_logical("سال ۴۲۳۱¹ بود") == "سال ۱۳۲۴¹ بود"


def test_only_a_short_number_with_its_dash_may_be_the_label_of_a_list():
    texts = ("۱-", "۳-۲-", "۰۵۲-", "۴/۵-", "۱- آب")
    assert [text for text in texts if is_list_label(text)] == ["۱-", "۳-۲-"]


@pytest.mark.parametrize(
    ("line", "numbers"),
    [
        ("۰۲۱-۸۸۷۷۶۶۵۵ تماس بگیرید", ["۰۲۱-۸۸۷۷۶۶۵۵"]),
        ("از -۵ تا ۱۲ و 1, 2, 3", ["-۵", "1, 2, 3"]),
        ("سال ۱۳۵۷-۱۳۶۰ و Wi-Fi", []),
        ("اگر ۲x + ۱ یا √y یا (A ∪ B) ∩ C یا f(x) = ۲ (Kant)", ["۲x + ۱", "√y", "(A ∪ B) ∩ C"]),
    ],
)
def test_numbers_that_an_editor_would_take_apart(line, numbers):
    assert [line[start:end] for start, end in numbers_to_isolate(line)] == numbers


def test_a_latin_line_with_a_persian_phrase():
    text = "3 Memory: حافظه، یاد (see above)."
    printed = from_the_right(text, latin_line=True)
    assert printed == ".(evoba ees) حافظه، یاد :yromeM 3"
    assert to_logical(printed, latin_line=True) == text
