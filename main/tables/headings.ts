/** What the headings of staff lists mean, in English, German, French and Spanish. */

/** Spelt as `plain` leaves them: in lower case, with no accents, spaces or punctuation. */
const MEANINGS = {
  labels: 'labels?\\d*|(etiquettes?|etiquetas?)\\d*',
  name: 'name|nom|nombre',
  user: 'user',
  users: 'names|users',
  fullName:
    'fullname|displayname|employee(name)?|worker|person|staff(member|name)|membername|anzeigename|(vollstandiger|voller)name|mitarbeiter(in|name)?|nom(complet|daffichage|affiche|etprenom|prenom)|prenom(et)?nom|salarie|collaborateur|nombre(completo|paramostrar|yapellidos)|apellidosynombre|empleado',
  firstName: '(legal)?firstname|givenname|forename|vornamen?|prenoms?|nombres|nombredepila',
  lastName:
    '(legal)?lastname|surname|familyname|sn|nachname|familienname|zuname|nomdefamille|apellidos?\\d?|(primer|segundo)apellido',
  userName: 'username',
  login:
    'samaccountname|login(name)?|logonname|account(name)?|benutzer(name)?|anmeldename|(nomd)?utilisateur|identifiant|(nombrede)?usuario',
  email:
    '(work|primary|member)?e?mail(address|adresse)?|userprincipalname|upn|benutzerprinzipalname|courriel|adresse(e?mail|demessagerie)|nomdutilisateurprincipal|(direcciondecorreo|correo)(electronico)?|nombreprincipalde(l)?usuario',
  id: '(object|user|employee|staff|personnel)?(id|guid)|(employee|staff|personnel)(number|no)|personal(nummer|nr)|objektid|matricule|(numerode|n|id)empleado|dni|nif|dateofbirth|birth(day|date)|geburts(datum|tag)|datedenaissance|fechadenacimiento',
  department: 'department(name)?|dept|abteilung|service|departement|departamento',
  group:
    'groups?(name)?\\d*|memberof|roles?|teams?|division|categories|org(ani[sz]ational)?unit(path)?|ou|gruppen?|mitgliedvon|rollen?|bereich|kategorien|organisationseinheit|groupes?|membrede|equipes?|grupos?|miembrode|rol|equipos?|area|categorias',
  directoryPath: 'distinguishedname|dn',
  enabled:
    '(account|is)?(enabled|active)|aktiv(iert)?|kontoaktiviert|actif|compteactive|activ[oa]|(cuenta)?habilitad[oa]',
  disabled:
    '(account|is)?(disabled|suspended|blocked|inactive)|blockcredentials?|signinblocked|deaktiviert|gesperrt|inaktiv|anmeldeinformationenblockieren|desactive|bloque|bloquerlesinformationsdidentification|deshabilitad[oa]|bloquead[oa]|bloquearcredencial(es)?',
  status:
    '(account|employee|employment|user|signin|mitarbeiter|konto|beschaftigungs)?status|statut|etat|estado|situacion',
  accountControl: 'useraccountcontrol',
  leavingDate:
    '(termination|leaving|exit)date|dateleft|softdeletiontimestamp|accountexpirationdate|austritt(sdatum)?|datede(sortie|depart)|fechadebaja',
  /** Describes a person, and may hold a label's name by chance. */
  description:
    '(job|employee)?title|position|office|location|company(name)?|costcent(er|re)|(employee|user)type|manager|titel|funktion|buro|standort|firma|kostenstelle|poste|fonction|titre|bureau|societe|puesto|cargo|oficina|empresa',
  /** In Keygrove's own access report. */
  reads: 'reads',
} as const

export type Meaning = keyof typeof MEANINGS

const PATTERNS = Object.entries(MEANINGS).map(
  ([meaning, words]) => [meaning as Meaning, new RegExp(`^(?:${words})$`)] as const,
)

export function plain(text: string): string {
  return text
    .slice(0, 200)
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '')
}

/** Google adds notes such as "[Required]" to its headings, and Entra the field's own name. */
export function meaningOf(heading: string): Meaning | undefined {
  const key = plain(heading.slice(0, 200).replace(/\[.*/, ''))
  return key === '' ? undefined : PATTERNS.find(([, pattern]) => pattern.test(key))?.[0]
}

export const NAMING: readonly Meaning[] = [
  'name',
  'user',
  'users',
  'fullName',
  'firstName',
  'lastName',
  'userName',
  'login',
  'email',
]
export const GROUPING: readonly Meaning[] = ['department', 'group']

export function columnsMeaning(
  meanings: readonly (Meaning | undefined)[],
  ...wanted: readonly Meaning[]
): number[] {
  return meanings.flatMap((meaning, column) => (meaning && wanted.includes(meaning) ? [column] : []))
}
