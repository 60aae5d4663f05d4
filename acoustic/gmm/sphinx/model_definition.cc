#include "acoustic/gmm/sphinx/model_definition.h"

#include <algorithm>
#include <map>
#include <utility>

#include "base/binary_reader.h"
#include "base/text_reader.h"

namespace lexivox {
namespace {

constexpr uint32_t kMaxBasePhones = 255;
constexpr uint32_t kMaxTriphones = 1 << 24;

SphinxDefinition ParseBinaryDefinition(BinaryReader reader) {
  reader.set_swap_bytes(reader.ReadBytes(4) != "BMDF");
  reader.ReadCount("the format version", 1, 1);
  reader.ReadBytes(reader.Read<uint32_t>());
  SphinxDefinition definition;
  const uint32_t num_bases = reader.ReadCount("base phones", 1, kMaxBasePhones);
  const uint32_t num_phones =
      reader.ReadCount("phones", num_bases, kMaxTriphones);
  definition.states_per_phone =
      reader.ReadCount("states in a phone", 1, kMaxHmmStates);
  reader.Read<uint32_t>();  // Senones of base phones.
  definition.num_senones = reader.ReadCount("senones", 1, kMaxSenones);
  reader.Read<uint32_t>();  // Transition matrices.
  const uint32_t num_sequences =
      reader.ReadCount("senone sequences", 1, kMaxTriphones);
  reader.ReadCount("phones of context", 0, 3);
  const size_t num_tree_nodes = reader.Read<uint32_t>();
  reader.Read<uint32_t>();  // Silence, which is found by name.
  for (uint32_t i = 0; i < num_bases; ++i)
    definition.base_names.emplace_back(reader.ReadUntil({"\0", 1}));
  reader.ReadBytes(-reader.position() % 4 + 8 * num_tree_nodes);

  for (uint32_t i = 0; i < num_phones; ++i) {
    const uint32_t sequence =
        reader.ReadCount("a senone sequence", 0, num_sequences - 1);
    SphinxDefinition::Phone phone{{0, static_cast<PhoneId>(i), 0, {}},
                                  reader.Read<uint32_t>(),
                                  sequence * definition.states_per_phone};
    const std::vector<uint8_t> fields = reader.ReadVector<uint8_t>(4);
    if (i < num_bases) {
      definition.is_filler.push_back(fields[0] != 0);
    } else if (fields[0] < kNumWordPositions &&
               std::max({fields[1], fields[2], fields[3]}) < num_bases) {
      phone.triphone = {fields[2], fields[1], fields[3],
                        static_cast<WordPosition>(fields[0])};
    } else {
      reader.Reject("a triphone names an unknown phone");
    }
    definition.phones.push_back(phone);
  }
  const uint32_t num_states = num_sequences * definition.states_per_phone;
  definition.senones = reader.ReadVector<uint16_t>(
      reader.ReadCount("states", num_states, num_states));
  if (*std::max_element(definition.senones.begin(), definition.senones.end()) >=
      definition.num_senones) {
    reader.Reject("a phone names an unknown senone");
  }
  return definition;
}

// A line is: base, left, right, position, attribute, matrix, senones, "N".
void AddTextPhone(const TextReader& reader,
                  std::map<std::string_view, PhoneId>* base_ids,
                  SphinxDefinition* definition) {
  constexpr size_t kFirstSenoneField = 6;
  const std::vector<std::string_view>& fields = reader.fields();
  const size_t num_states = fields.size() - kFirstSenoneField - 1;
  if (definition->phones.empty() && num_states <= kMaxHmmStates)
    definition->states_per_phone = num_states;
  if (num_states != definition->states_per_phone || num_states == 0 ||
      definition->num_senones == 0) {
    reader.Reject(
        "this is not a phone with as many states as the others; get the model "
        "again");
  }
  const auto id_of = [&](std::string_view name) {
    const auto found = base_ids->find(name);
    if (found == base_ids->end())
      reader.Reject("{} is not a base phone; get the model again", Quote(name));
    return found->second;
  };
  Triphone triphone{};
  if (fields[1] == "-") {
    if (definition->phones.size() != base_ids->size() ||
        base_ids->size() == kMaxBasePhones ||
        !base_ids->emplace(fields[0], base_ids->size()).second) {
      reader.Reject(
          "base phones must be distinct, come first and number at most {}",
          kMaxBasePhones);
    }
    definition->base_names.emplace_back(fields[0]);
    definition->is_filler.push_back(fields[4] == "filler");
    triphone.centre = id_of(fields[0]);
  } else {
    const size_t position = std::string_view("ibes").find(fields[3]);
    if (position == std::string_view::npos)
      reader.Reject("the word position must be one of i, b, e and s");
    triphone = {id_of(fields[1]), id_of(fields[0]), id_of(fields[2]),
                static_cast<WordPosition>(position)};
  }
  definition->phones.push_back(
      {triphone, reader.ToCount(fields[5], kMaxSenones),
       static_cast<uint32_t>(definition->senones.size())});
  for (size_t i = 0; i < num_states; ++i)
    definition->senones.push_back(reader.ToCount(fields[kFirstSenoneField + i],
                                                 definition->num_senones - 1));
}

SphinxDefinition ParseTextDefinition(TextReader* reader) {
  SphinxDefinition definition;
  std::map<std::string_view, PhoneId> base_ids;
  size_t num_declared = 0;
  while (reader->NextLine()) {
    const std::vector<std::string_view>& fields = reader->fields();
    if (fields[0][0] == '#') continue;
    if (fields.size() > 2 || !definition.phones.empty()) {
      AddTextPhone(*reader, &base_ids, &definition);
    } else if (fields.back() == "n_tied_state") {
      definition.num_senones = reader->ToCount(fields[0], kMaxSenones);
    } else if (fields.back() == "n_base" || fields.back() == "n_tri") {
      num_declared += reader->ToCount(fields[0], kMaxTriphones);
    }
  }
  if (definition.phones.empty() || definition.phones.size() != num_declared) {
    reader->Reject("declares {} phones and holds {}; get the model again",
                   num_declared, definition.phones.size());
  }
  return definition;
}

}  // namespace

SphinxDefinition ParseSphinxDefinition(std::string bytes,
                                       const std::string& name) {
  if (StartsWith(bytes, "BMDF") || StartsWith(bytes, "FDMB"))
    return ParseBinaryDefinition({bytes, name});
  TextReader reader(std::move(bytes), name);
  return ParseTextDefinition(&reader);
}

}  // namespace lexivox
