// Reads the sections of a scenario. Those of `classes`, `servers`, `search`, `variants` and money have source files of
// their own.
#pragma once

#include "input/scenario/map_reader.hpp"

namespace nstar::core::input {

/// The whole document, with its time unit as the context.
Item open_document(const NodePtr& document, DataFiles& files);

/// Everything but `search` and `variants`. Rules between fields are not checked.
Scenario read_sections(const Item& document);

/// The same with its search, whose fields the rest of the document may leave out.
Scenario read_searched_scenario(const Item& document);

/// What find_invalid finds, unless other values of the searched fields that have no setting yet would mend it.
std::optional<Fault> find_lasting_fault(const Scenario& scenario);

/// Refuses a searched path that the scenario, which must be valid, does not have.
void check_search(const Item& document, const Scenario& scenario);

/// Each variant with its overrides applied. `base` is what the document gives without them.
std::vector<Variant> read_variants(const Item& document, const Scenario& base);

/// The names in `robust`, each of which is one of the variants.
std::vector<std::string> read_robust(const Item& document, const std::vector<Variant>& variants);

/// The arrivals and service, or the classes and the service that they take by default.
void read_traffic(const MapReader& scenario, System& system);

/// The prices of the classes, whose signs and times say how money is shown if nothing else has.
void read_class_money(const Item& classes, Money& money);

/// A rota is only read: apply_rota comes once the rest of the system is known.
void read_servers(const Item& item, const ValueRule& rule, System& system);

/// Refuses prices in different currencies.
Money read_money(const MapReader& cost);
/// The same for the costs of shifts, whose sign gives the currency if nothing else has.
void read_wage_currency(const Item& shifts, Money& money);
bool are_different_currencies(std::string_view one, std::string_view other);

/// Refuses an amount of money that is written in another currency.
void require_currency(const Item& amount, std::string_view currency);

}  // namespace nstar::core::input
