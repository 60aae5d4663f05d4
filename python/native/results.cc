#include "python/native/results.h"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>

#include "base/rounding.h"

namespace lexivox::python {
namespace {

class Converter {
 public:
  template <class Item>
  nb::list operator()(const std::vector<Item>& items) const {
    nb::list list;
    for (const Item& item : items) list.append((*this)(item));
    return list;
  }

  nb::object operator()(const Phone& phone) const {
    return Make("Phone", ToText(phone.name), Rounded(phone.start_seconds),
                Rounded(phone.end_seconds));
  }

  nb::object operator()(const Word& word) const {
    return Make(
        "Word", ToText(word.text), Rounded(word.start_seconds),
        Rounded(word.end_seconds),
        word.confidence ? nb::cast(Rounded(*word.confidence)) : nb::none(),
        word.tag.empty() ? nb::none() : ToText(word.tag), (*this)(word.phones));
  }

  nb::object operator()(const Slot& slot) const {
    return Make("Slot", ToText(slot.name), ToText(slot.value),
                Rounded(slot.start_seconds), Rounded(slot.end_seconds));
  }

  nb::object operator()(const Alternative& alternative) const {
    return Make("Alternative", ToText(alternative.text),
                Rounded(alternative.cost), (*this)(alternative.words));
  }

  nb::object operator()(const Result& result) const {
    const nb::object gap =
        result.match == Match::kSpoken
            ? nb::none()
            : ToText(result.match == Match::kNotSpoken ? "not spoken"
                                                       : "not in text");
    return Make("Result", ToText(result.text), Rounded(result.start_seconds),
                Rounded(result.end_seconds), (*this)(result.words),
                result.is_final, (*this)(result.slots),
                (*this)(result.alternatives), gap, result.is_fallback);
  }

 private:
  template <class... Fields>
  nb::object Make(const char* name, const Fields&... fields) const {
    const nb::object kind = classes_.attr(name);
    return InPython([&] { return kind(fields...); });
  }

  nb::module_ classes_ =
      InPython([] { return nb::module_::import_("lexivox._results"); });
};

std::vector<Word> WordsFromPython(nb::handle owner) {
  std::vector<Word> words;
  for (const nb::handle given : owner.attr("words")) {
    Word& word = words.emplace_back();
    word.text = nb::cast<std::string>(given.attr("text"));
    word.start_seconds = nb::cast<double>(given.attr("start"));
    word.end_seconds = nb::cast<double>(given.attr("end"));
    word.confidence = nb::cast<std::optional<double>>(given.attr("confidence"));
  }
  return words;
}

}  // namespace

Result FromPython(nb::handle given) {
  Result result;
  result.words = WordsFromPython(given);
  result.is_fallback = nb::cast<bool>(given.attr("fallback"));
  for (const nb::handle other : given.attr("alternatives"))
    result.alternatives.push_back(
        {"", nb::cast<double>(other.attr("cost")), WordsFromPython(other)});
  return result;
}

nb::list ToPython(const std::vector<Result>& results) {
  return results.empty() ? nb::list() : Converter()(results);
}

}  // namespace lexivox::python
