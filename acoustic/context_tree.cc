#include "acoustic/context_tree.h"

#include "base/sealed_file.h"
#include "base/text_reader.h"

namespace lexivox {

void TiedPhones::Describe(const Transitions& transitions,
                          Topology* topology) const {
  HmmSet::Builder builder;
  const auto heard_as = [&](PhoneId phone) {
    return IsNoise(phone) ? silence : phone;
  };
  const auto add_state = [&](Triphone phone, uint32_t position) {
    const SenoneId senone = tree.Senone(phone, position);
    std::vector<float> row(tree.num_states + 1);
    transitions(senone, position, &row);
    return builder.AddState(senone, position, row);
  };
  std::vector<HmmStateId> states(tree.num_states);
  topology->tying =
      ContextTying(phones.size(), [&](Triphone phone, HmmId* row) {
        for (size_t right = 0; right < phones.size(); ++right) {
          const Triphone heard{heard_as(phone.left), phone.centre,
                               heard_as(right), phone.position};
          for (uint32_t i = 0; i < tree.num_states; ++i)
            states[i] = add_state(heard, i);
          row[right] = builder.AddHmm(states);
        }
      });
  topology->hmms = builder.Build();
  topology->phone_names = StringTable(phones);
  topology->silence = silence;
  topology->noises = std::vector<PhoneId>(noises);
}

void TiedPhones::AppendPhones(uint32_t num_senones, std::string* bytes) const {
  AppendCounts(bytes, phones.size());
  for (const std::string& phone : phones) *bytes += phone + '\n';
  AppendCounts(bytes, silence, noises.size());
  for (const PhoneId noise : noises) AppendCounts(bytes, noise);
  AppendCounts(bytes, num_senones, tree.nodes.size());
  for (const ContextTree::Node& node : tree.nodes) {
    AppendCounts(bytes, static_cast<uint32_t>(node.part), node.next);
    if (node.part == ContextPart::kNone) continue;
    AppendValue<uint16_t>(node.yes.count(), bytes);
    for (size_t member = 0; member < node.yes.size(); ++member) {
      if (node.yes[member]) AppendValue<uint8_t>(member, bytes);
    }
  }
}

uint32_t TiedPhones::ReadPhones(BinaryReader* reader) {
  const uint32_t num_phones = reader->ReadCount("phones", 2, kMaxNativePhones);
  for (uint32_t i = 0; i < num_phones; ++i) {
    phones.emplace_back(reader->ReadUntil("\n"));
    if (SplitFields(phones.back()).size() != 1)
      reader->Reject("a phone has no name");
  }
  silence = reader->ReadCount("the silence phone", 0, num_phones - 1);
  for (uint32_t count = reader->ReadCount("noise phones", 0, num_phones - 2);
       count > 0; --count)
    noises.push_back(reader->ReadCount("a noise phone", 0, num_phones - 1));

  const uint32_t num_senones = reader->ReadCount("senones", 1, kMaxSenones);
  const uint32_t num_nodes = reader->ReadCount(
      "tree nodes", num_phones * tree.num_states, 4 * kMaxSenones);
  for (uint32_t i = 0; i < num_nodes; ++i) {
    ContextTree::Node& node = tree.nodes.emplace_back();
    node.part = static_cast<ContextPart>(reader->ReadCount(
        "a kind of question", 0, static_cast<uint32_t>(ContextPart::kNone)));
    if (node.part == ContextPart::kNone) {
      node.next = reader->ReadCount("a senone", 0, num_senones - 1);
      continue;
    }
    node.next = reader->ReadCount("a tree node", i + 1, num_nodes - 2);
    for (const char member : reader->ReadBytes(reader->Read<uint16_t>()))
      node.yes.set(static_cast<uint8_t>(member));
  }
  return num_senones;
}

}  // namespace lexivox
