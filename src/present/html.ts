export const escapeHtml = (text: string): string => text.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** As `escapeHtml`, for a notebook, where MathJax would take two dollar signs for a formula. */
export const inertHtml = (text: string): string => escapeHtml(text).replace(/\$/g, '<span>$</span>');

export const SIMULATED_NOTE = 'Simulated data: these numbers describe no real market.';

/** A terminal would obey control characters that came from a file. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, ' ');
