"""The findings of a model, of results or of a review, or a plain list of them."""


def codes(holder):
    return {finding.code for finding in getattr(holder, "findings", holder)}


def finding(holder, code):
    (found,) = (own for own in getattr(holder, "findings", holder) if own.code == code)
    return found
