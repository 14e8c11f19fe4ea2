// bsf schema: a JSON Schema for configs, from the same declarations that parse them.
#include <cmath>
#include <nlohmann/json.hpp>

#include "bsf/cli/command.hpp"
#include "bsf/io/number.hpp"
#include "bsf/io/output.hpp"
#include "bsf/run/execute.hpp"

namespace bsf {
namespace {

using Json = nlohmann::json;

// To YAML 1.1, 1e6 is a string, and to YAML 1.2, 1_000_000 is; bsf takes both for numbers.
constexpr std::string_view number_pattern = R"([-+]?([0-9_]*\.?[0-9_]*[0-9]\.?([eE][-+]?[0-9]+)?|\.?inf))";

Json section_schema(const Keys& keys);

Json number_schema(const Key& key) {
  const std::string number(number_pattern);
  Json schema;
  schema["type"] = Json::array({key.type == ValueType::integer ? "integer" : "number", "string"});
  schema["pattern"] = key.is_list ? "^" + number + "( *, *" + number + ")*$" : "^" + number + "$";
  if (std::isfinite(key.minimum)) schema[key.excludes_minimum ? "exclusiveMinimum" : "minimum"] = key.minimum;
  if (std::isfinite(key.maximum)) schema[key.excludes_maximum ? "exclusiveMaximum" : "maximum"] = key.maximum;
  return schema;
}

Json value_schema(const Key& key) {
  if (key.type == ValueType::section) return section_schema(key.section);
  if (key.type == ValueType::integer || key.type == ValueType::number) return number_schema(key);
  Json schema = Json::object();
  if (!key.choices.empty()) {
    schema["enum"] = key.choices;
    // YAML reads a choice such as `off` or `1` as a boolean or a number.
    for (const std::string& choice : key.choices) {
      if (choice == "on" || choice == "off" || choice == "true" || choice == "false")
        schema["enum"].push_back(choice == "on" || choice == "true");
      if (const auto number = parse_number(choice); number && std::isfinite(*number)) schema["enum"].push_back(*number);
    }
  } else if (key.type == ValueType::flag) {
    schema["enum"] = Json::array({true, false, "yes", "no", "on", "off"});
  } else if (key.type != ValueType::any) {
    schema["type"] = Json::array({"string", "number"});
  }
  return schema;
}

Json key_schema(const Key& key) {
  Json schema = value_schema(key);
  if (key.is_list) schema = {{"anyOf", Json::array({{{"type", "array"}, {"items", schema}}, schema})}};
  schema["description"] = key.help;
  if (!key.default_text.empty()) {
    const Json typed = Json::parse(key.default_text, nullptr, false);
    const bool is_text =
        typed.is_discarded() || (!key.is_list && (key.type == ValueType::text || key.type == ValueType::path));
    schema["default"] = is_text ? Json(key.default_text) : typed;
  }
  return schema;
}

Json section_schema(const Keys& keys) {
  Json schema = {
      {"type", Json::array({"object", "null"})}, {"properties", Json::object()}, {"additionalProperties", false}};
  for (const Key& key : keys.all()) {
    schema["properties"][key.name] = key_schema(key);
    if (key.is_required) schema["required"].push_back(key.name);
  }
  return schema;
}

struct SchemaCommand {
  static constexpr Joins joins = Joins::never;
  std::filesystem::path output = "-";

  void declare(Keys& keys) { keys.add("output", output, "The file to write; - is standard output"); }

  int execute(Cluster& /*cluster*/) const {
    const std::vector<std::string> names = Registry<ProblemEntry>::names();
    Json schema = {{"$schema", "http://json-schema.org/draft-07/schema#"},
                   {"title", "A bsf config, format 1"},
                   {"type", "object"},
                   {"required", Json::array({"problem"})}};
    schema["properties"]["problem"] = {{"description", "The plugin that runs"}, {"enum", names}};
    const Location nowhere;  // Named, or GCC 14 warns that `entry` may refer to a temporary.
    for (const std::string& name : names) {
      const ProblemEntry& entry = Registry<ProblemEntry>::find(name, "problem", nowhere);
      Json branch;
      branch["if"]["properties"]["problem"]["const"] = name;
      branch["if"]["required"].push_back("problem");
      branch["then"] = section_schema(Setup(entry).keys);
      branch["then"]["description"] = entry.summary;
      schema["allOf"].push_back(branch);
    }
    write_file(output, schema.dump(1) + '\n');
    return 0;
  }
};

const Command<SchemaCommand> schema_command("schema", "Prints a JSON Schema for configs, for editors");

}  // namespace
}  // namespace bsf
