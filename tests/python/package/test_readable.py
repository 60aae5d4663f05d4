import lexivox
import pytest


def test_it_punctuates():
    assert lexivox.punctuate("is it forty euros") == "Is it €40?"


def test_it_takes_hotwords_from_a_list_or_a_file(go, tmp_path):
    path = tmp_path / "terms"
    path.write_text("Paris\r\nTenmetres\r\n", encoding="utf-16")
    recognizer = lexivox.Recognizer(hotwords=path)
    assert recognizer.transcribe(go, 16000)[0].text == "go forward Tenmetres"
    recognizer.set_hotwords(None)
    assert recognizer.transcribe(go, 16000)[0].text == "go forward ten meters"
    (result,) = lexivox.transcribe(go, 16000, hotwords=["Meters"], readable=True)
    assert result.text.replace(",", "") == "Go forward 10 Meters."


def test_it_refuses_what_is_no_list_of_terms(tmp_path):
    with pytest.raises(TypeError, match="list of strings"):
        lexivox.Recognizer(hotwords="Paris")
    with pytest.raises(lexivox.Error, match="cannot open"):
        lexivox.Recognizer(hotwords=tmp_path / "missing")
    (tmp_path / "terms").write_text("Paris\n北京", encoding="utf-8")
    with pytest.raises(lexivox.Error, match="/terms:2: '北京'"):
        lexivox.Recognizer(hotwords=tmp_path / "terms")
