import pytest

from sphinx_natstyle.tex.case import sentence_case


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("Reading RNA With NumPy", "Reading RNA with NumPy"),
        ("On CO2, pH And 3D Maps", "On CO2, pH and 3D maps"),
        ("A GPU-Based Long-Term Model", "A GPU-based long-term model"),
        (r"On H$_2$O And N\textsubscript{2}O", r"On H$_2$O and N\textsubscript{2}O"),
        (r"On R\&D In The U.S. And I/O", r"On R\&D in the U.S. and I/O"),
        ("On Vitamin B12 Input/Output", "On vitamin B12 input/output"),
        (r"On {\em RNA Repair}: A {Dutch} Study", r"On {\em RNA repair}: A {Dutch} study"),
        (r"On Ice\textendash{}Ocean Drag", r"On ice\textendash{}ocean drag"),
        ("THE RNA OF SEALS: A STUDY", "The rna of seals: A study"),
        ("THE {pH} OF SEAS", "The {pH} of seas"),
        ("``High Water'': [Some Notes]", "``High water'': [Some notes]"),
        ("ÉTUDES Σ", "Études σ"),
    ],
)
def test_sentence_case(title, expected):
    assert sentence_case(title) == expected
