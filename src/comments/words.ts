// What the section says. A count's singular and plural are divided by "|". All but English is model-translated.

export const ENGLISH = {
  heading: "Comments",
  load: "Load comments",
  loading: "Loading comments…",
  unannounced: "This post has not been announced yet.",
  empty: "No replies yet.",
  deleted: "The toot for this post was deleted, or is not public.",
  closed: "Comments cannot be loaded here.",
  failed: "The comments could not be loaded.",
  retry: "Try again",
  more: "There may be more replies than are shown here.",
  thread: "Read the whole thread",
  replies: "{} reply|{} replies",
  boosts: "{} boost|{} boosts",
  favourites: "{} favourite|{} favourites",
  votes: "{} vote|{} votes",
  author: "Author",
  edited: "edited",
  inReplyTo: "In reply to {}",
  sensitive: "Sensitive media",
  long: "Long reply",
  attachment: "Attachment",
  reply: "Reply",
  replyOn: "Reply on {}",
  change: "Other server",
  server: "Your Mastodon or fediverse server",
  open: "Continue",
  badServer: "Enter a server, such as mastodon.social.",
  paste: "Or search for this address in your app",
  copy: "Copy",
  copied: "Copied.",
};

export type Words = Readonly<typeof ENGLISH>;

// One word a line, in the order of ENGLISH: repeating the keys would cost the element a kilobyte.
export const TRANSLATIONS: Readonly<Record<string, string>> = {
  de: `Kommentare
Kommentare laden
Kommentare werden geladen…
Dieser Beitrag wurde noch nicht angekündigt.
Noch keine Antworten.
Der Toot zu diesem Beitrag wurde gelöscht oder ist nicht öffentlich.
Kommentare können hier nicht geladen werden.
Die Kommentare konnten nicht geladen werden.
Erneut versuchen
Es kann mehr Antworten geben als hier angezeigt.
Ganzen Thread lesen
{} Antwort|{} Antworten
{} Boost|{} Boosts
{} Favorit|{} Favoriten
{} Stimme|{} Stimmen
Autor:in
bearbeitet
Antwort an {}
Sensible Medien
Lange Antwort
Anhang
Antworten
Auf {} antworten
Anderer Server
Dein Mastodon- oder Fediverse-Server
Weiter
Gib einen Server ein, etwa mastodon.social.
Oder suche in deiner App nach dieser Adresse
Kopieren
Kopiert.`,
  es: `Comentarios
Cargar comentarios
Cargando comentarios…
Esta entrada aún no se ha anunciado.
Aún no hay respuestas.
El toot de esta entrada se eliminó o no es público.
Los comentarios no se pueden cargar aquí.
No se pudieron cargar los comentarios.
Reintentar
Puede haber más respuestas de las que se muestran aquí.
Leer todo el hilo
{} respuesta|{} respuestas
{} impulso|{} impulsos
{} favorito|{} favoritos
{} voto|{} votos
Autor/a
editado
En respuesta a {}
Contenido sensible
Respuesta larga
Adjunto
Responder
Responder en {}
Otro servidor
Tu servidor de Mastodon o del fediverso
Continuar
Escribe un servidor, como mastodon.social.
O busca esta dirección en tu aplicación
Copiar
Copiado.`,
  fr: `Commentaires
Charger les commentaires
Chargement des commentaires…
Cet article n’a pas encore été annoncé.
Pas encore de réponse.
Le pouet de cet article a été supprimé ou n’est pas public.
Les commentaires ne peuvent pas être chargés ici.
Les commentaires n’ont pas pu être chargés.
Réessayer
Il peut y avoir d’autres réponses.
Lire tout le fil
{} réponse|{} réponses
{} partage|{} partages
{} favori|{} favoris
{} vote|{} votes
Auteur·ice
modifié
En réponse à {}
Média sensible
Réponse longue
Pièce jointe
Répondre
Répondre sur {}
Autre serveur
Votre serveur Mastodon ou du fédivers
Continuer
Saisissez un serveur, comme mastodon.social.
Ou cherchez cette adresse dans votre application
Copier
Copié.`,
  ja: `コメント
コメントを読み込む
コメントを読み込み中…
この記事はまだ告知されていません。
まだ返信はありません。
この記事の投稿は削除されたか、非公開です。
ここではコメントを読み込めません。
コメントを読み込めませんでした。
再試行
ほかにも返信があるかもしれません。
スレッド全体を読む
返信 {}件
ブースト {}件
お気に入り {}件
{}票
著者
編集済み
{} への返信
閲覧注意のメディア
長い返信
添付ファイル
返信
{} で返信
別のサーバー
お使いの Mastodon などのサーバー
次へ
mastodon.social などのサーバーを入力してください。
またはアプリでこのアドレスを検索
コピー
コピーしました。`,
};
