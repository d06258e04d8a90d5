import pytest

from bridge import InputError
from bridge.settings import read_settings, settings_from


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ({"wind": {"sped": "90 mph"}}, ["wind.sped", "'speed'"]),
        ({"limit": {}}, ["limit", "'limits'"]),
        ({"wind": {"speed": 115}}, ["wind.speed", "mph"]),
        ({"code": {"method": "lrfd"}}, ["code.method", "'LRFD'"]),
        ({"lateral": [{"name": "W", "kind": "wind", "fx": {"Roof": "3 ft"}}]}, ["lateral[1].fx.Roof", "force"]),
        ({"limits": {"wind_drift": "1/0"}}, ["limits.wind_drift"]),
        ({"limits": {"wind_drift": 400}}, ["wind_drift", "1/400"]),
        ({"limits": {"overturning_safety": 0.5}}, ["overturning_safety"]),
        ({"foundation": {"friction": 30}}, ["friction", "coefficient"]),
        ({"compare": {"force": 2}}, ["force", "0.02"]),
        ({"seismic": {"cd": float("nan")}}, ["seismic.cd", "finite"]),
    ],
)
def test_a_mistake_names_its_key(data, words):
    with pytest.raises(InputError) as error:
        settings_from(data, "site.toml")
    assert all(word in str(error.value) for word in ["site.toml", *words])


@pytest.mark.parametrize("limit", ["1/500", "H/500", 0.002])
def test_ratios(limit):
    assert settings_from({"limits": {"wind_drift": limit}}).limits.wind_drift == pytest.approx(0.002)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_as_notepad_saves_it(tmp_path, encoding):
    path = tmp_path / "site.toml"
    path.write_bytes('[cases]\r\n"Séisme" = "seismic"\r\n'.encode(encoding))
    assert read_settings(path).cases == {"Séisme": "seismic"}


def test_bad_toml_names_the_line(tmp_path):
    path = tmp_path / "site.toml"
    path.write_text('units = "US"\n[wind]\nspeed = 115 mph\n')
    with pytest.raises(InputError, match="line 3"):
        read_settings(path)
