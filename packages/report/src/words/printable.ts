/** Text from a file must not steer a terminal, and XML cannot hold control characters. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, " ");
}
