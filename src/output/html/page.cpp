#include "output/html/page.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "output/html/style.hpp"
#include "output/numbers.hpp"
#include "output/summary/periods.hpp"
#include "output/yaml.hpp"

namespace nstar::core {
namespace {

Element table_cell(std::string_view tag, const Table::Heading& column, std::string_view text) {
  const std::size_t sign = column.align == Table::Align::number ? text.find(" ±") : std::string_view::npos;
  Element cell(tag, column.align == Table::Align::number ? "number" : "");
  cell.text(text.substr(0, sign));
  if (sign != std::string_view::npos) cell.add(Element("small").text(text.substr(sign)));
  return cell;
}

Element table_element(const Table& table) {
  std::vector<std::size_t> used;
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    const auto has_cell = [i](const std::vector<std::string>& row) { return i < row.size() && !row[i].empty(); };
    if (std::ranges::any_of(table.rows, has_cell)) used.push_back(i);
  }
  Element element("table");
  if (std::ranges::any_of(used, [&](std::size_t i) { return !table.columns[i].title.empty(); })) {
    Element headings("tr");
    for (const std::size_t i : used) {
      const Table::Heading& column = table.columns[i];
      Element cell = table_cell("th", column, column.title);
      headings.add(column.unit.empty() ? cell : cell.add(Element("small").text(column.unit)));
    }
    element.add(Element("thead").add(headings));
  }
  Element body("tbody");
  for (std::size_t row = 0; row < std::min(table.rows.size(), Report::most_table_rows); ++row) {
    const std::vector<std::string>& cells = table.rows[row];
    Element line("tr", std::ranges::count(table.flagged, row) > 0 ? "flagged" : "");
    for (const std::size_t i : used) line.add(table_cell("td", table.columns[i], i < cells.size() ? cells[i] : ""));
    body.add(line);
  }
  return Element("div", "table").add(element.add(body));
}

/// With spaces that no line may break at, in "N = 7" and "1.5 ± 0.2".
std::string kept_together(std::string_view text) {
  std::string result(text);
  for (const std::string_view sign : {"=", "±"}) {
    const std::string spaced = fmt::format(" {} ", sign);
    for (std::size_t at = result.find(spaced); at != std::string::npos; at = result.find(spaced, at)) {
      result.replace(at, spaced.size(), fmt::format("\u00a0{}\u00a0", sign));
    }
  }
  return result;
}

/// Adds the sentences, in which `this` is code. One that quotes a user's name is all text, whatever marks the name has.
Element prose(Element holder, std::string_view text) {
  const std::string whole = kept_together(text);
  std::string_view rest = whole;
  while (text.find('"') == std::string_view::npos && std::ranges::count(rest, '`') >= 2) {
    const std::size_t start = rest.find('`');
    const std::size_t end = rest.find('`', start + 1);
    holder.text(rest.substr(0, start)).add(Element("code").text(rest.substr(start + 1, end - start - 1)));
    rest.remove_prefix(end + 1);
  }
  holder.text(rest);
  return holder;
}

Element table_with_notes(Element holder, const Table& table) {
  holder.add(table_element(table));
  if (table.rows.size() > Report::most_table_rows) {
    holder.add(
        prose(Element("p", "note"), fmt::format("These are the first {} of {} rows; `--format csv` gives them all.",
                                                Report::most_table_rows, table.rows.size())));
  }
  if (!table.note.empty()) holder.add(prose(Element("p", "note"), table.note));
  return holder;
}

Element page_head(std::string_view title) {
  return Element("head")
      .add(Element("meta").set("charset", "utf-8"))
      .add(Element("meta").set("name", "viewport").set("content", "width=device-width, initial-scale=1"))
      .add(Element("meta")
               .set("http-equiv", "Content-Security-Policy")
               .set("content", "default-src 'none'; style-src 'unsafe-inline'"))
      .add(Element("title").text(title))
      .add(Element("style").text(report_style));
}

std::string method_sentence(const ResultBase& result) {
  if (result.method != Method::simulate) return solved_sentence(result.method);
  if (result.customers == 0) return "Nothing was simulated.";
  return fmt::format("Simulated {} customers. {}", format_count(result.customers), interval_meaning(result.scenario));
}

Element page_footer(const ResultBase& result, const ReportOrigin& origin) {
  Element footer("footer");
  if (!result.warnings.empty()) {
    Element list("ul", "warnings");
    for (const std::string& warning : result.warnings) list.add(Element("li").text(warning));
    footer.add(Element("h2").set("id", "warnings").text("Warnings")).add(list);
  }
  const std::string facts = fmt::format("{} Made by nstar {} with seed {}{}.", method_sentence(result), origin.version,
                                        result.scenario.run.seed, result.warnings.empty() ? " and no warnings" : "");
  footer.add(Element("h2").text("How this report was made")).add(Element("p").text(facts));
  if (!origin.command.empty()) {
    footer.add(Element("h3").text("The command that makes it again")).add(Element("pre").text(origin.command));
  }
  return footer.add(Element("h3").text("The scenario, with its defaults filled in"))
      .add(Element("pre").text(scenario_listing(result.scenario)));
}

}  // namespace

KeyFigure key_figure(std::string label, const Estimate& estimate, Dimension dimension, const Units& units) {
  Units shown_units = by_the_hour(units).value_or(units);
  const Estimate shown = in_shown_unit(estimate, dimension, shown_units);
  const bool has_currency = dimension == Dimension::cost_per_time && !units.currency.empty();
  const std::string text = shown.low == shown.high && !has_currency ? format_number(shown.value, 4)
                                                                    : format_shown(shown, dimension, shown_units);
  const std::size_t sign = text.find(" ±");
  const std::string number = text.substr(0, sign);
  const bool is_share = dimension == Dimension::share;
  shown_units.currency.clear();  // it stands with the number
  std::string detail = unit(is_share ? Dimension::ratio : dimension, shown_units);
  if (sign != std::string::npos) detail = text.substr(sign + 1) + " " + (is_share ? "points" : detail);
  return {std::move(label), has_currency ? with_currency(number, units) : number + (is_share ? "%" : ""), detail};
}

void Report::add_part(const Element& part) {
  if (!figures_.empty()) parts_.add(std::exchange(figures_, Element("div", "figures")));
  if (!heading_.empty()) parts_.add(Element("h2").text(std::exchange(heading_, "")));
  if (!part.empty()) parts_.add(part);
}

void Report::lead(std::string_view text, std::string_view more) {
  Element lead("p", "lead");
  if (!more.empty()) lead.add(Element("strong").text(kept_together(text))).text(" ");
  add_part(prose(lead, more.empty() ? text : more));
}

void Report::verdict(const Table& limits, const std::vector<std::string>& risks, const Table& changes) {
  Element both("div", "verdict");
  Element standing("section");
  if (!limits.rows.empty()) standing.add(Element("h2").text("Constraints")).add(table_element(limits));
  if (!risks.empty()) {
    Element list("ul");
    for (const std::string& risk : risks) list.add(prose(Element("li"), risk));
    standing.add(Element("h2").text("Risk")).add(list);
  }
  if (!standing.empty()) both.add(standing);
  if (!changes.rows.empty())
    both.add(table_with_notes(Element("section").add(Element("h2").text("Before and after")), changes));
  if (!both.empty()) add_part(both);
}

void Report::key_figures(const std::vector<KeyFigure>& figures) {
  Element list("dl", "key-figures");
  for (const KeyFigure& figure : figures) {
    list.add(Element("div")
                 .add(Element("dt").text(figure.label))
                 .add(Element("dd").text(figure.value).add(Element("small").text(figure.detail))));
  }
  add_part(list);
}

Report& Report::heading(std::string_view text) {
  heading_ = text;
  return *this;
}

void Report::paragraph(std::string_view text) {
  if (!text.empty()) add_part(prose(Element("p"), text));
}

void Report::listing(std::string_view text) { add_part(Element("pre").text(text)); }

void Report::table(const Table& table) {
  if (!table.rows.empty()) add_part(table_with_notes(Element("div"), table));
}

void Report::folded(std::string_view caption, const Table& table) {
  if (!table.rows.empty()) add_part(table_with_notes(Element("details").add(Element("summary").text(caption)), table));
}

void Report::figure(const Element& drawn) {
  if (!heading_.empty()) add_part(Element("div"));
  figures_.add(drawn);
}

Element Report::all_parts() const {
  Element parts = parts_;
  if (!figures_.empty()) parts.add(figures_);
  return parts;
}

std::string Report::html(const ReportOrigin& origin) const {
  const Scenario& scenario = result_.scenario;
  const std::string& title = scenario.name.empty() ? kind_ : scenario.name;
  Element header("header");
  if (!scenario.name.empty()) header.add(Element("p", "kind").text(kind_));
  header.add(Element("h1").text(title));
  if (!scenario.description.empty()) header.add(Element("p", "description").text(scenario.description));
  if (!origin.data.empty()) header.add(Element("p", "note").text(origin.data));
  Element caution("p", "caution");
  if (!caution_.empty()) caution = prose(caution, caution_ + " ");
  if (const std::size_t count = result_.warnings.size(); count > 0) {
    const std::string text = count == 1 ? "Read the warning" : fmt::format("Read the {} warnings", count);
    caution.add(Element("a").set("href", "#warnings").text(text)).text(" before you rely on these figures.");
  }
  if (!caution.empty()) header.add(caution);
  const Element body = Element("body").add(header).add(all_parts()).add(page_footer(result_, origin));
  return "<!DOCTYPE html>\n" + Element("html").set("lang", "en").add(page_head(title)).add(body).markup() + "\n";
}

}  // namespace nstar::core
