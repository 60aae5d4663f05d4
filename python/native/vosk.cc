#include "python/native/vosk.h"

#include <nanobind/stl/string.h>

#include "python/native/options.h"
#include "python/native/results.h"
#include "tools/vosk/session.h"

namespace lexivox::python {
namespace {

using vosk::Session;

class GuardedSession {
 public:
  GuardedSession(const Model& model, double sample_rate_hz)
      : session_(model, sample_rate_hz, KeepWarning) {}

  // Calls one of the session's methods, or any function of it.
  template <class Method, class... Arguments>
  auto Call(const Method& method, const Arguments&... arguments) {
    const Claim claim(&is_busy_);
    const auto call = [&] {
      return std::invoke(method, session_, arguments...);
    };
    if constexpr (std::is_void_v<decltype(call())>) {
      WithoutGil(call);
    } else {
      return MakeWithoutGil(call);
    }
  }

 private:
  Session session_;
  std::atomic<bool> is_busy_{false};
};

template <class Value>
auto SetterOf(Value Session::Settings::*setting) {
  return [setting](GuardedSession& self, Value value) {
    self.Call([&](Session& session) { session.settings().*setting = value; });
  };
}

template <auto kMethod>
nb::object MessageBy(GuardedSession& self) {
  return ToText(self.Call(kMethod));
}

std::vector<vosk::Heard> HeardIn(const nb::list& pairs) {
  std::vector<vosk::Heard> parts;
  for (const nb::handle pair : pairs)
    parts.push_back({FromPython(pair[0]), nb::cast<double>(pair[1])});
  return parts;
}

}  // namespace

void DefineVosk(nb::module_& module) {
  module.def("vosk_partial", [](const nb::list& parts, bool shows_words) {
    return vosk::PartialMessage(HeardIn(parts), shows_words).dump();
  });
  module.def("vosk_final", [](const nb::list& parts, bool shows_words,
                              bool shows_alternatives) {
    return vosk::FinalMessage(HeardIn(parts), shows_words, shows_alternatives)
        .dump();
  });
  module.def("vosk_model_path", [](const nb::bytes& given) {
    const std::string path = MakeWithoutGil([name = BytesOf(given)] {
      return vosk::AcousticModelFor(name, KeepWarning);
    });
    return nb::bytes(path.data(), path.size());
  });
  using Settings = Session::Settings;
  nb::class_<GuardedSession>(module, "VoskSession")
      .def(nb::init<const Model&, double>())
      .def("set_words", SetterOf(&Settings::shows_words))
      .def("set_partial_words", SetterOf(&Settings::shows_partial_words))
      .def("set_nlsml", SetterOf(&Settings::writes_nlsml))
      .def("set_max_alternatives", SetterOf(&Settings::max_alternatives))
      .def("set_longest_wait", SetterOf(&Settings::longest_wait_seconds))
      .def("set_endpoint", SetterOf(&Settings::endpoint_seconds))
      .def("set_max_utterance", SetterOf(&Settings::max_utterance_seconds))
      .def("set_endpointer_mode",
           [](GuardedSession& self, int mode) {
             self.Call(&Session::SetEndpointerMode, mode);
           })
      .def("set_grammar",
           [](GuardedSession& self, const nb::bytes& json) {
             self.Call(&Session::SetGrammar, BytesOf(json));
           })
      .def("accept",
           [](GuardedSession& self, const nb::bytes& audio) {
             return self.Call(&Session::AcceptBytes, BytesOf(audio));
           })
      .def("reset", [](GuardedSession& self) { self.Call(&Session::Reset); })
      .def("partial", MessageBy<&Session::Partial>)
      .def("result", MessageBy<&Session::TakeResult>)
      .def("final_result", MessageBy<&Session::TakeFinalResult>);
}

}  // namespace lexivox::python
