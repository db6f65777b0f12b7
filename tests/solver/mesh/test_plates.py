from rcm.solver.mesh.mesh import build_mesh

from ..models import CONCRETE, ELASTIC, model, rectangle


def test_a_plate_on_concrete_is_not_divided_as_a_member_is():
    def plate_elements(material):
        regions = [rectangle("beam", 0, 0, 4, 0.5, material), rectangle("plate", 2, 0.5, 0.1, 0.03)]
        return len(build_mesh(model(regions), []).elements_of("plate"))

    assert (plate_elements(CONCRETE), plate_elements(ELASTIC)) == (1, 16)
