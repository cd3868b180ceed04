"""A unit is read in a box of its own dimension, and in no other, whatever its case."""

from itertools import product

import pytest

from examwright.grader.reading.numbers import read_number

# Boxes of different dimensions, and units that belong in each.
UNITS = {
    "": "% ppm",
    "mm": "mm cm m km in ft µm",
    "mm**2": "mm2 m² in^2",
    "mm**3": "mm3 L mL cc",
    "kg": "kg mg tonnes",
    "s": "s ms min hr",
    "rpm": "rpm rad/s Hz kHz",
    "m/s": "m/s mm/s km/h mph",
    "N": "N kN MN mN kgf lbf kip",
    "N/m": "N/m N/mm kN/m MN/m mN/m",
    "N*m": "Nmm kNm MNm kJ MJ mJ kWh ft-lbf",
    "N*m**2": "Nm2 kNm² Nmm^2",
    "N*s": "Ns mNs",
    "W": "W mW kW MW hp",
    "W/m": "W/m mW/m kW/m",
    "W/m**2": "W/m2 MW/m2",
    "Pa": "Pa kPa MPa GPa N/mm2 MN/m2 psi ksi bar mbar",
    "Pa*s": "Pas mPas cP Ns/m2",
    "K": "K degC degF",
    "A": "A mA kA",
    "V": "V mV kV",
    "ohm": "ohm kohm mohm",
    "ohm*m": "Ωm ohm-cm",
}
# In these cases the letters do spell a unit of that box: megohms, kilohms, siemens and nano.
ALSO_RIGHT = {
    "ohm": ("M", "k", "K", "RAD/S"),
    "ohm*m": ("M/S", "MM/S"),
    "mm**2": ("nm2",),
    "s": ("ns",),
}


@pytest.mark.parametrize("own", UNITS)
def test_a_unit_fits_only_boxes_of_its_dimension(own):
    for written in UNITS[own].split():
        assert read_number(f"5 {written}", own).outcome in ("value", "ambiguous"), written
        others = (box for box in UNITS if box != own)
        for spelt, box in product((written, written.lower(), written.upper()), others):
            is_read = read_number(f"5 {spelt}", box).value is not None
            assert is_read == (spelt in ALSO_RIGHT.get(box, ())), (spelt, box)
