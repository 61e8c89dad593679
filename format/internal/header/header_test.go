package header

import "testing"

func TestNamesFitByTheirWords(t *testing.T) {
	for pattern, names := range map[Pattern][]string{
		"party number":           {"customerNo", "CUSTOMER_NUMBER", "Kundennummer", "N° client", "Deb.nr"},
		"party code":             {"Cod. Cli.", "Código de cliente"},
		"stop number":            {"Stop #", "Nr przystanku"},
		"service time|duration":  {"Entladezeit (Min.)", "Tiempo de servicio"},
		"time / *":               {"Xyzzytid"},
		"depot":                  {"Hubs", "Depå"},
		"window until / time":    {"Venstertijd t/m", "TWEnd"},
		"weight unit:kg / gross": {"Peso lordo [kg]"},
	} {
		for _, name := range names {
			if !Parse(name).Fits(pattern) {
				t.Errorf("%q does not fit %q", name, pattern)
			}
		}
	}
}

func TestNamesThatOnlyLookAlike(t *testing.T) {
	for name, meaning := range map[string]string{"Huber": "depot", "Dep.": "depot", "Hora de entrega": "from", "Time (min)": "from", "Platinum": "lat"} {
		if Parse(name).Has(meaning) {
			t.Errorf("%q is taken to mean %s", name, meaning)
		}
	}
}
