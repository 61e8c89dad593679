#!/bin/sh
# Installs an LP library if there is none that works. Priori runs without one,
# with weaker bounds, so a failure here is only a warning.

has() { command -v "$1" >/dev/null; }

# files OVERRIDE NAME lists the files that Priori would try for one library.
files() {
	if [ -n "$1" ]; then
		case $1 in
		*/*) echo "$1" ;;
		*) registered "$1" | grep . || echo "$1" ;;
		esac
		return
	fi
	for suffix in so.1 so so.0; do registered "lib$2.$suffix"; done
	for file in "/usr/local/lib/lib$2.so" "/usr/local/lib/lib$2.dylib" "/opt/homebrew/lib/lib$2.dylib"; do
		[ -e "$file" ] && echo "$file"
	done
}

# registered FILE lists where the loader finds a file name.
registered() {
	echo "$LD_LIBRARY_PATH" | tr : '\n' | while read -r folder; do
		[ -n "$folder" ] && [ -e "$folder/$1" ] && echo "$folder/$1"
	done
	PATH="$PATH:/sbin:/usr/sbin" ldconfig -p 2>/dev/null | awk -v name="$1" '$1 == name { print $NF }'
}

# judge SYMBOL NEEDED says of each file on its input what is wrong with it, or "ok".
# The symbol is the newest of those that Priori calls.
judge() {
	while read -r file; do
		if [ ! -e "$file" ]; then
			echo "$file does not exist."
		elif has ldd && ! ldd "$file" >/dev/null 2>&1; then
			echo "$file cannot be loaded: it is no library for this machine."
		elif has ldd && ldd "$file" 2>&1 | grep -q 'not found'; then
			echo "$file cannot be loaded:$(ldd "$file" 2>&1 | grep 'not found' | tr '\t\n' '  ')"
		elif ! grep -q "$1" "$file"; then
			echo "$file is too old: $2 is needed."
		else
			echo ok
		fi
	done
}

verdicts=$(
	files "$PRIORI_HIGHS_LIBRARY" highs | judge Highs_getSizeofHighsInt "HiGHS 1.7 or later"
	files "$PRIORI_CLP_LIBRARY" Clp | judge Clp_setMaximumSeconds "CLP 1.17 or later"
)
echo "$verdicts" | grep -qx ok && exit
echo "${verdicts:-No LP library was found.}"

if [ -n "$PRIORI_HIGHS_LIBRARY" ] && [ -n "$PRIORI_CLP_LIBRARY" ]; then
	echo "Priori tries only the files in PRIORI_HIGHS_LIBRARY and PRIORI_CLP_LIBRARY. Correct or unset them."
	exit
fi

sudo=
[ "$(id -u)" = 0 ] || sudo="sudo "
if has apt-get; then
	install="${sudo}apt-get update -qq && ${sudo}apt-get install -y -qq --no-install-recommends coinor-libclp1"
elif has dnf; then
	install="${sudo}dnf install -y coin-or-Clp"
elif has brew; then
	install="brew install highs"
else
	echo "Install HiGHS 1.7 or later, or COIN-OR CLP, for tight bounds."
	exit
fi

echo "Installing one with: $install"
sh -c "$install" || echo "That failed. Priori still plans, and proves small instances, but its bounds on larger ones are weak."
