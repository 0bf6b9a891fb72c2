/** What a column's heading says it holds. Price tables in other languages are recognised by their numbers instead. */

const WORDS = {
  date: /\b(date|datetime|day|time|timestamp|period|tanggal|tgl|datum|fecha|data|dato|tarih|ngay)\b|дата|日付|日期|날짜/,
  adjusted: /\badj|adjusted|ajust|angepasst|bereinigt|disesuaikan|aggiust|скорр|調整|调整/,
  close:
    /close|closing|\blast\b|settle|terakhir|penutupan|\btutup|schluss|zuletzt|cloture|dernier|cierre|ultimo|fechamento|chiusura|\bslot|kapanis|zamkniecie|закрыт|終値|收盘|收盤|종가/,
  price: /^(price|harga|preis|prix|precio|preco|prezzo|цена)\b/,
  range: /\b(open|opening|high|low|prev|previous|pembukaan|tertinggi|terendah|sebelumnya)\b/,
  // Never the price.
  aside:
    /^(no|nr|id|index|#|unnamed.*|year|month|day)$|\bvol\b|volum|turnover|change|\bchg\b|perubahan|dividend|split|capital gain|%/,
  returns: /return|rendite|rendement|retorno|\bret\b|change|perubahan/,
};

export type Meaning = keyof typeof WORDS;

/** Lower case, without accents, and with words apart however they were joined. */
export function simplify(heading: string): string {
  const spaced = heading.replace(/([a-z])([A-Z])/g, "$1 $2").replace(/[_.<>*\s]+/g, " ");
  return spaced
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .normalize("NFC")
    .toLowerCase()
    .trim();
}

export function means(heading: string, meaning: Meaning): boolean {
  return WORDS[meaning].test(simplify(heading).replace("exchange", ""));
}
