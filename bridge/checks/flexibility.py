"""How far a member gives under each of its forces."""

import numpy as np

from bridge.model import Member, Model
from bridge.model.geometry import Array


def member_flexibility(model: Model, member: Member) -> Array:
    """1/EA, 1/GA2, 1/GA3, 1/GJ, 1/EI22 and 1/EI33, in the order of the forces; 0 where that deformation is left out."""
    s, material, f = model.sections[member.section], model.materials[member.material], member.modifiers
    e, g = material.e, material.shear_modulus
    shear = g if model.assumptions.shear_deformation else 0.0
    moduli = np.array([e, shear, shear, g, e, e])
    stiffness = moduli * (s.area, s.as2, s.as3, s.j, s.i22, s.i33) * (f.area, f.as2, f.as3, f.j, f.i22, f.i33)
    return np.divide(1.0, stiffness, out=np.zeros(6), where=stiffness > 0)
