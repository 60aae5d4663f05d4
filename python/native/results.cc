#include "python/native/results.h"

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
    return classes_.attr("Phone")(ToText(phone.name),
                                  Rounded(phone.start_seconds),
                                  Rounded(phone.end_seconds));
  }

  nb::object operator()(const Word& word) const {
    return classes_.attr("Word")(
        ToText(word.text), Rounded(word.start_seconds),
        Rounded(word.end_seconds),
        word.confidence ? nb::cast(Rounded(*word.confidence)) : nb::none(),
        word.tag.empty() ? nb::none() : ToText(word.tag), (*this)(word.phones));
  }

  nb::object operator()(const Slot& slot) const {
    return classes_.attr("Slot")(ToText(slot.name), ToText(slot.value),
                                 Rounded(slot.start_seconds),
                                 Rounded(slot.end_seconds));
  }

  nb::object operator()(const Alternative& alternative) const {
    return classes_.attr("Alternative")(ToText(alternative.text),
                                        Rounded(alternative.cost),
                                        (*this)(alternative.words));
  }

  nb::object operator()(const Result& result) const {
    const nb::object gap =
        result.match == Match::kSpoken
            ? nb::none()
            : ToText(result.match == Match::kNotSpoken ? "not spoken"
                                                       : "not in text");
    return classes_.attr("Result")(
        ToText(result.text), Rounded(result.start_seconds),
        Rounded(result.end_seconds), (*this)(result.words), result.is_final,
        (*this)(result.slots), (*this)(result.alternatives), gap,
        result.is_fallback);
  }

 private:
  nb::module_ classes_ = nb::module_::import_("lexivox._results");
};

}  // namespace

nb::list ToPython(const std::vector<Result>& results) {
  return results.empty() ? nb::list() : Converter()(results);
}

}  // namespace lexivox::python
