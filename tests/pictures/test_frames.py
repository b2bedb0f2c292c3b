from functools import partial

import pytest

from qdec_algebra import (
    InputError,
    QDecreasing,
    plot_bit_frequency,
    plot_constants,
    plot_distribution,
    plot_phi,
    plot_terms,
)

PLOTS = [
    partial(plot_phi, 1, 2, 5),
    partial(plot_constants, "words", 1, 2, 5),
    partial(plot_bit_frequency, 1, 2, 5),
    partial(plot_terms, QDecreasing(1).words, 9),
    partial(plot_distribution, QDecreasing(1).distribution("ones"), 9),
]


@pytest.mark.parametrize("plot", PLOTS)
def test_a_size_and_a_title(plot):
    figure = plot(size=(3, 2.5), title=r"Growth at $q=\pi$")
    assert tuple(figure.get_size_inches()) == (3, 2.5) and figure.axes[0].get_title() == r"Growth at $q=\pi$"
    assert figure.render("pdf").startswith(b"%PDF")
    assert plot(title="").axes[0].get_title() == ""


@pytest.mark.parametrize("plot", PLOTS)
def test_the_labels_can_be_read_at_half_the_width_of_the_text(plot):
    figure = plot()
    half_of_amsart = 2.5
    assert figure.axes[0].yaxis.label.get_fontsize() * half_of_amsart / figure.get_figwidth() > 6.5


@pytest.mark.parametrize("title", [r"\input{x}", r"$\input{x}$", "$", "a^^5c", 5])
def test_a_title_is_never_code(title):
    with pytest.raises(InputError, match="the title is"):
        plot_phi(1, 2, 5, title=title)


@pytest.mark.parametrize("size", [3, (0, 2), "34", (3, 2, 1), (float("nan"), 2), (10**400, 2)])
def test_a_bad_size(size):
    with pytest.raises(InputError, match="the size is"):
        plot_phi(1, 2, 5, size=size)
