// Users' text, made safe to put in other files.

/** Without the characters that XML cannot hold. */
export const printable = (text: string) => text.replace(/(?![\n\t])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '');

export const oneLine = (text: string) => printable(text).replace(/[\s\\]+/g, ' ');

/** For the text or an attribute of an XML or HTML element. */
export const escaped = (text: string) => printable(text).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
