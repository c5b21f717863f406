executable(
	'fuzz-plymouth',
	'fuzz-plymouth.c',
	'../../unit/boot/fakes.c',
	dependencies: boot,
	link_args: '-fsanitize=fuzzer',
)
