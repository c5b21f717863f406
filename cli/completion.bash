# Bash completion for flipbook and flipbookd.
#
# Subcommands and options are read from --help. File names are left to readline, which quotes them
# rightly, and the daemon is never asked, since that could start it.

# Offers those of the arguments that start with the word at the cursor.
_flipbook_offer() {
	local candidate
	for candidate; do
		[[ $candidate == "$current"* ]] && COMPREPLY+=("$candidate")
	done
}

# _flipbook_offer_from_help PATTERN [SUBCOMMAND]: offers what the pattern's group matches.
_flipbook_offer_from_help() {
	local text
	text=$("$program" "${@:2}" --help 2>/dev/null)
	while [[ $text =~ $1 ]]; do
		_flipbook_offer "${BASH_REMATCH[1]}"
		text=${text#*"${BASH_REMATCH[0]}"}
	done
}

_flipbook_offer_files() {
	compopt -o default 2>/dev/null
}

_flipbook_offer_outputs() {
	local connector
	for connector in /sys/class/drm/card*-*; do
		[[ -e $connector ]] && _flipbook_offer "${connector#*card*-}"
	done
}

_flipbook_offer_keys() {
	if [[ $current == = || $previous == = ]]; then
		_flipbook_offer_files
		return
	fi
	compopt -o nospace 2>/dev/null
	_flipbook_offer \
		animation.{file,intro,outro,shutdown,loop,speed,rendering}= \
		animation.{minimum-time,finish,quit-timeout}= \
		display.{device,vt,enabled,mode,scale,filter,align,margin,offset}= \
		display.{rotate,background,crop,playlist}= \
		overlay.{font,font-size,align,margin,text-color,panel-color}= \
		overlay.bar-{color,background,width,height}= \
		output. playlist. power.on= control.{socket,group}=
}

# Fails unless the word at the cursor is an option's value.
_flipbook_offer_value() {
	case $previous in
	--socket | --config | --png) _flipbook_offer_files ;;
	--output) _flipbook_offer_outputs ;;
	--rendering) _flipbook_offer browser spec ;;
	--display) _flipbook_offer auto drm fbdev terminal virtual:1920x1080 ;;
	--loop) _flipbook_offer forever ;;
	--set) _flipbook_offer_keys ;;
	--for | --speed | --delay | --comment) ;;
	*) return 1 ;;
	esac
	return 0
}

_flipbook() {
	local program=${1/#\~\//$HOME/} current=$2 previous=$3 subcommand='' i
	local option='(--[a-z][a-z-]*)' listed=$'\n''  ([a-z][a-z-]*)'
	COMPREPLY=()
	_flipbook_offer_value && return

	for ((i = 1; i < COMP_CWORD && ${#subcommand} == 0; i++)); do
		case ${COMP_WORDS[i - 1]},${COMP_WORDS[i]} in
		--socket,* | =,* | *,-* | *,help) ;;
		*) subcommand=${COMP_WORDS[i]} ;;
		esac
	done

	case $subcommand,$current in
	*,-*) _flipbook_offer_from_help "$option" ${subcommand:+"$subcommand"} ;;
	,*) _flipbook_offer_from_help "$listed" ;;
	power,*) _flipbook_offer on off ;;
	set,*) _flipbook_offer_keys ;;
	play,* | screenshot,* | info,* | check,* | frames,* | rewrite,* | install-splash,*)
		_flipbook_offer_files
		;;
	esac
	return 0
}

_flipbookd() {
	local program=${1/#\~\//$HOME/} current=$2 previous=$3
	COMPREPLY=()
	_flipbook_offer_value && return

	case $current in
	-*) _flipbook_offer_from_help '(--[a-z][a-z-]*)' ;;
	*) _flipbook_offer_files ;;
	esac
	return 0
}

complete -F _flipbook flipbook
complete -F _flipbookd flipbookd
