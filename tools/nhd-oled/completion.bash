# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Commands, options, modules and parameters are read from the program's own --help.

# Print the first word of each indented line of a help text that is no option.
_nhd_oled_listed() {
	"$@" --help 2>/dev/null | sed -n 's/^  \([a-z][^ ]*\).*/\1/p'
}

# Print the ROM's fonts that serve for "text" or for "export".
_nhd_oled_fonts() {
	"$1" font list 2>/dev/null | sed -n "/^Font/,\$ s/ .*$2.*//p"
}

_nhd_oled_panels() {
	local card
	for card in /sys/bus/*/drivers/nhd-oled-*/*/drm; do
		card=${card%/drm}
		[[ -d $card ]] && echo "${card##*/}"
	done
}

# Print the words of the command line that are not options, up to the one being typed.
_nhd_oled_operands() {
	local i
	for ((i = 2; i < COMP_CWORD; i++)); do
		[[ ${COMP_WORDS[i]} == [-=]* || ${COMP_WORDS[i - 1]} == = ]] && continue
		case ${COMP_WORDS[i - 1]} in
		-[bflmoprst] | --boot | --font | --language | --module | --output | --panel | --rom | --vt) ;;
		--align | --at | --for | --frame | --loops | --size | --valign) ;;
		*) echo "${COMP_WORDS[i]}" ;;
		esac
	done
}

_nhd_oled() {
	local program=${COMP_WORDS[0]} command=${COMP_WORDS[1]} word=${COMP_WORDS[COMP_CWORD]}
	local before=${COMP_WORDS[COMP_CWORD - 1]} words='' files='' operands

	# Bash makes three words of "rotate=90".
	if [[ $word == = ]]; then
		word=
	elif [[ $before == = ]]; then
		before=${COMP_WORDS[COMP_CWORD - 2]}
	fi
	mapfile -t operands < <(_nhd_oled_operands)
	# With --set, parameters come at once.
	[[ " ${COMP_WORDS[*]} " == *" --set "* ]] && operands=(module bus)

	case $COMP_CWORD:$command:$before:${#operands[@]}:$word in
	1:*) words="--help --version $(_nhd_oled_listed "$program")" ;;
	*:-b:* | *:--boot:*) files=-d ;;
	*:-p:* | *:--panel:*) words=$(_nhd_oled_panels) ;;
	*:-m:* | *:--module:*) words=$(_nhd_oled_listed "$program" setup) ;;
	*:-[or]:* | *:--output:* | *:--rom:*) files=-f ;;
	*:-t:* | *:--vt:*) words='1 2 3 4 5 6' ;;
	*:-l:* | *:--language:*) words='zh ja ko' ;;
	*:console:-f:* | *:console:--font:*) words='6x8 4x6' files=-f ;;
	*:text:-f:* | *:text:--font:*) words="sans serif monospace $(_nhd_oled_fonts "$program" text)" files=-f ;;
	*:text:-s:* | *:text:--size:*) words='1 2 3 4 fit' ;;
	*:text:-a:* | *:text:--align:*) words='left centre right' ;;
	*:--valign:*) words='top middle bottom' ;;
	*:--at:* | *:--for:* | *:--frame:* | *:--loops:*) ;;
	*:setup:rotate:*) words='0 90 180 270' ;;
	*:setup:bpp:*) words='1 8 16 24 32' ;;
	*:setup:address:*) words='0x3c 0x3d' ;;
	*:[0-9]:-*) words="--help $("$program" "$command" --help 2>/dev/null |
		sed -n 's/^  \(-., \|    \)\(--[a-z-]*\).*/\2/p')" ;;
	*:setup:*:0:*) words=$(_nhd_oled_listed "$program" setup) ;;
	*:setup:*:1:*) words=$(echo spi{,{0,3,4,5,6}-{0,1},{1,2}-{0..2}} i2c{,{0..6},_gpio} 8080 6800) ;;
	*:setup:*) words=$("$program" setup --help 2>/dev/null | grep '^    [^ ]') ;;
	*:lend:*:0:*) files=-c ;;
	*:lend:*) files=-f ;;
	*:console:*:0:*) words='on off status restore' ;;
	*:light:*:0:*) words='off on' ;;
	*:test:*:0:*) words=$(_nhd_oled_listed "$program" test) ;;
	*:font:*:0:*) words='list export' ;;
	*:font:export:*) words=$(_nhd_oled_fonts "$program" export) ;;
	*:font:*:2:* | *:show:* | *:screenshot:*) files=-f ;;
	esac

	mapfile -t COMPREPLY < <(compgen ${files:+"$files"} -W "$words" -- "$word")
	[[ $files ]] && compopt -o filenames 2>/dev/null
	[[ ${#COMPREPLY[@]} == 1 && ${COMPREPLY[0]} == *= ]] && compopt -o nospace 2>/dev/null
	return 0
}

complete -F _nhd_oled nhd-oled
