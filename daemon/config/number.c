#include "daemon/config/number.h"

#include <inttypes.h>
#include <string.h>

#include "daemon/config/config.h"
#include "daemon/config/scan.h"
#include "daemon/config/span.h"

double number_from_millionths(int64_t millionths)
{
	return (double)millionths / (double)MILLION;
}

void number_print_millionths(int64_t millionths, FILE *stream)
{
	int64_t fraction = imaxabs(millionths) % MILLION;
	int digits = 6;

	fprintf(stream, "%s%jd", millionths < 0 ? "-" : "", imaxabs(millionths) / MILLION);
	if (fraction == 0)
		return;
	for (; fraction % 10 == 0; fraction /= 10)
		digits--;
	fprintf(stream, ".%0*" PRId64, digits, fraction);
}

void number_print(double number, FILE *stream)
{
	number_print_millionths((int64_t)(number * (double)MILLION + (number < 0 ? -0.5 : 0.5)),
				stream);
}

bool number_refuse(const char *folded, struct error *error)
{
	int whole;

	if (!scan_integer(&folded, 1, 999, &whole) || *folded++ != ',' ||
	    strspn(folded, "0123456789") != 3)
		return false;
	return error_set(error,
			 "\"%d,%.3s\" could mean %d.%.3s or %d%.3s; write the one that you mean",
			 whole, folded, whole, folded, whole, folded);
}

bool config_parse_number(const char *text, double *number)
{
	struct phrase folded = span_fold(span_of(text));
	const char *cursor = folded.text;
	int64_t millionths;

	if (!scan_decimal(&cursor, &millionths) || !scan_at_end(cursor))
		return false;
	*number = number_from_millionths(millionths);
	return true;
}
